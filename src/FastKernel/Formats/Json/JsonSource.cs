using System.Runtime.InteropServices;
using System.Text.Json;

namespace FastKernel.Formats;

/// <summary>A parsed JSON file that can say on which line a value stands. Comments and trailing commas are let through.</summary>
internal sealed class JsonSource : IDisposable
{
    private readonly JsonDocument document;
    private int knownOffset, knownLine = 1;

    public JsonSource(SourceText text)
    {
        Text = text;
        try
        {
            document = JsonDocument.Parse(
                text.Content, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException error)
        {
            throw IsUnfinished(text.Bytes)
                ? text.Error(
                    text.LineAt(text.Bytes.TrimEnd(" \t\r\n"u8).Length), "the file is cut off: the JSON ends before it is closed")
                : text.Error((int)(error.LineNumber ?? 0) + 1, $"invalid JSON: {Reason(error)}");
        }
    }

    public SourceText Text { get; }

    public JsonItem Root => new(this, document.RootElement, "the file");

    public static bool Detect(SourceText source)
    {
        LineReader lines = source.Lines;
        while (lines.Next() && lines.StartsWith("//"u8)) continue;
        return lines.StartsWith("{"u8) || lines.StartsWith("/*"u8)
            || (lines.StartsWith("["u8) && source.Bytes.TrimEnd(" \t\r\n"u8)[^1] == ']');
    }

    /// <summary>Counts from the value that was asked for last, so that a pass through the file costs its length once.</summary>
    public int LineOf(JsonElement element)
    {
        Text.Bytes.Overlaps(JsonMarshal.GetRawUtf8Value(element), out int offset);
        knownLine += offset >= knownOffset ? Text.LineEnds(knownOffset..offset) : -Text.LineEnds(offset..knownOffset);
        knownOffset = offset;
        return knownLine;
    }

    public void Dispose() => document.Dispose();

    /// <summary>The parser's first sentence, without its advice to programmers. It may quote the file.</summary>
    private static string Reason(JsonException error) =>
        Words.Printable(error.Message.Split(" LineNumber:")[0].Split(" Change the reader")[0].TrimEnd('.'), longest: 160);

    private static bool IsUnfinished(ReadOnlySpan<byte> bytes)
    {
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var reader = new Utf8JsonReader(bytes.TrimEnd("\r\n"u8), isFinalBlock: false, new JsonReaderState(options));
        try
        {
            while (reader.Read()) continue;
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
