using System.Globalization;
using System.Text;

namespace FastKernel.Formats;

/// <summary>The pieces of text that readers and writers share.</summary>
internal static class Words
{
    private const int LongestQuote = 60;

    public static string Text(this int number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>A file's text as a message shows it: short, on one line, and with nothing that a terminal would obey.</summary>
    public static string Printable(ReadOnlySpan<char> text, int longest = LongestQuote)
    {
        var shown = new StringBuilder();
        foreach (char letter in text[..Math.Min(text.Length, longest)])
        {
            if (char.IsControl(letter)) shown.Append(CultureInfo.InvariantCulture, $"\\x{(int)letter:x2}");
            else shown.Append(letter);
        }
        return shown.Append(text.Length > longest ? "..." : "").ToString();
    }

    public static string Quote(ReadOnlySpan<char> text) => $"'{Printable(text)}'";

    public static string Quote(ReadOnlySpan<byte> utf8) =>
        Quote(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 4 * LongestQuote + 1)]));
}
