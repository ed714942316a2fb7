using System.Text;

namespace FastKernel.Formats;

/// <summary>The columns that a kind of table has, in lower case. The first <paramref name="Required"/> must be there.</summary>
/// <param name="Names">The columns.</param>
/// <param name="Required">How many of them are required.</param>
/// <param name="Times">Which of them hold times.</param>
internal sealed record CsvColumns(string[] Names, int Required, int[] Times);

/// <summary>The row that names a table's columns, which may stand below a title, and the separator that it shows.</summary>
/// <param name="Offset">Where in the text the row begins.</param>
/// <param name="Line">Its line.</param>
/// <param name="Separator">The separator of all rows.</param>
internal sealed record CsvHeader(int Offset, int Line, char Separator)
{
    private const int LinesSearched = 100, LongestLine = 1 << 16;

    /// <summary>The first row with all required columns, or else the row with the most of them, if that is two or more.</summary>
    public static CsvHeader? Find(SourceText source, CsvColumns columns)
    {
        CsvHeader? best = null;
        int most = 1;
        LineReader lines = source.Lines;
        for (int searched = 0; searched < LinesSearched && most < columns.Required && lines.Next(); searched++)
        {
            if (lines.Text.Length > LongestLine || !lines.Text.ContainsAnyInRange((byte)'A', (byte)'z')
                || lines.StartsWith("# "u8))
            {
                continue;
            }
            string line = Encoding.UTF8.GetString(lines.Text);
            foreach (char separator in ",;\t|")
            {
                int known = line.Split(separator).Select(Key).Intersect(columns.Names[..columns.Required]).Count();
                if (known > most && (known == columns.Required || line[0] != '#'))
                    (best, most) = (new CsvHeader(lines.Start, lines.Number, separator), known);
            }
        }
        return best;
    }

    /// <summary>A title without its case, spaces, punctuation and unit: <c>" Duration (min)"</c> is <c>duration</c>.</summary>
    public static string Key(string title) =>
        string.Concat(title.Split('(', '[')[0].Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The place of each known column among the titles, or -1.</summary>
    public static int[] Places(string[] titles, CsvColumns columns)
    {
        string[] keys = Array.ConvertAll(titles, Key);
        string[] others = [.. titles.Where((_, place) => keys[place].Length > 0 && !columns.Names.Contains(keys[place]))];
        int[] places = Array.ConvertAll(columns.Names, name => Array.IndexOf(keys, name));
        for (int column = 0; column < places.Length; column++)
        {
            string name = columns.Names[column];
            if (places[column] != Array.LastIndexOf(keys, name)) throw new InputException($"the column '{name}' is given twice");
            if (places[column] >= 0) continue;

            // Other columns are ignored, so a mistyped optional one would be dropped without a word.
            string? near = others.FirstOrDefault(
                title => Key(title).StartsWith(name, StringComparison.Ordinal) || Typos.IsSlip(Key(title), name));
            if (near is not null)
                throw new InputException(
                    $"unknown column {Words.Quote(near)}; did you mean '{name}'? If not, give it a name that is less alike");
            if (column < columns.Required)
                throw new InputException(
                    $"the column '{name}' is missing: the table needs {string.Join(", ", columns.Names[..columns.Required])}");
        }

        string[] withUnit = [.. columns.Times.Where(column => places[column] >= 0).Select(column => titles[places[column]])
            .Where(title => Unit(title) != "")];
        if (withUnit.FirstOrDefault(title => Unit(title) != Unit(withUnit[0])) is { } odd)
            throw new InputException($"the columns {Words.Quote(withUnit[0])} and {Words.Quote(odd)} name different units; "
                + "all times need the same one");
        return places;
    }

    private static string Unit(string title) => title.Split('(', '[') is [_, string unit, ..] ? Key(unit) : "";
}
