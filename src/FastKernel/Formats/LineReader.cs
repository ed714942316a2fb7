using System.Text;

namespace FastKernel.Formats;

/// <summary>Walks the lines of a text that are not blank, with any line ends. A copy remembers a place.</summary>
internal ref struct LineReader(ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> text = text;

    /// <summary>The current line, without the spaces around it.</summary>
    public ReadOnlySpan<byte> Text { get; private set; }

    /// <summary>The current line's number, counted from 1.</summary>
    public int Number { get; private set; }

    /// <summary>The offset at which the current line begins.</summary>
    public int Start { get; private set; }

    /// <summary>The offset at which the next line begins.</summary>
    public int End { get; private set; }

    /// <summary>False for a last line with no line end, which is how a file that was cut off nearly always ends.</summary>
    public bool IsEnded { get; private set; }

    public bool Next()
    {
        while (End < text.Length)
        {
            ReadOnlySpan<byte> rest = text[(Start = End)..];
            int length = rest.IndexOfAny((byte)'\r', (byte)'\n');
            IsEnded = length >= 0;
            ReadOnlySpan<byte> line = IsEnded ? rest[..length] : rest;
            End += !IsEnded ? rest.Length : length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1);
            Number++;
            Text = line[Ascii.Trim(line)];
            if (!Text.IsEmpty) return true;
        }
        return false;
    }

    /// <summary>Whether the current line begins with a word, in either case.</summary>
    public readonly bool StartsWith(ReadOnlySpan<byte> word) =>
        Text.Length >= word.Length && Ascii.EqualsIgnoreCase(Text[..word.Length], word);
}
