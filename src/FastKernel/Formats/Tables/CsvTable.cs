using System.Text;
using nietras.SeparatedValues;

namespace FastKernel.Formats;

/// <summary>The rows of a table as people save it, by the columns that a reader knows. Other columns are ignored.</summary>
internal sealed class CsvTable
{
    private const int LongestRow = 1 << 20;

    /// <summary>Stands in for a quote inside a cell, as in <c>12" press</c>. No source text has this character.</summary>
    private const char InnerQuote = '\0';

    private readonly SepReader reader;
    private readonly CsvColumns columns;
    private readonly CsvHeader header;
    private readonly string[] titles;
    private readonly int[] places;
    private readonly int namedWidth;

    private CsvTable(SepReader reader, CsvColumns columns, CsvHeader header)
    {
        (this.reader, this.columns, this.header) = (reader, columns, header);
        reader.MoveNext();
        titles = [.. Enumerable.Range(0, reader.Current.ColCount).Select(place => Cell(place).ToString())];
        namedWidth = Array.FindLastIndex(titles, title => title.Length > 0) + 1;
        places = CsvHeader.Places(titles, columns);
    }

    /// <summary>The line on which the current row begins.</summary>
    public int Line => header.Line + reader.Current.LineNumberFrom - 1;

    /// <summary>Calls <paramref name="readRow"/> for each row with content. An error with no place gets the row's line.</summary>
    public static void Read(SourceText source, CsvColumns columns, Action<CsvTable> readRow)
    {
        source.RefuseEmpty();
        CsvHeader header = CsvHeader.Find(source, columns)
            ?? throw source.Error(1, "no header row was found: "
                + $"the table needs the columns {string.Join(", ", columns.Names[..columns.Required])}");
        var options = new SepReaderOptions(new Sep(header.Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.Outer,
        };
        using SepReader reader =
            options.From(new StreamReader(new MemoryStream(CheckQuotes(source, header)), Encoding.UTF8, false));
        CsvTable? table = null;
        try
        {
            table = new CsvTable(reader, columns, header);
            while (reader.MoveNext())
                if (table.HasContent()) readRow(table);
        }
        catch (InputException error) when (error.Line is null && error.File is null)
        {
            throw source.Error(table?.Line ?? header.Line, error.Cause);
        }
    }

    public bool IsBlank(int column) => Cell(places[column]).IsEmpty;

    /// <summary>The text in a column; empty if the cell is blank or the table lacks the column.</summary>
    public ReadOnlySpan<char> OptionalName(int column) => CsvText.Name(Cell(places[column]));

    public ReadOnlySpan<char> Name(int column) => CsvText.Name(Filled(column));

    public int Integer(int column) => WholeNumber.Parse(Filled(column), Title(column));

    /// <summary>A whole number from 0 to the horizon limit.</summary>
    public int Time(int column) => Integer(column) switch
    {
        < 0 and int time => throw new InputException($"the {Title(column)} is negative ({time})"),
        > Limits.Horizon and int time => throw new InputException(WholeNumber.TooLarge($"the {Title(column)} {time}")),
        int time => time,
    };

    /// <summary>
    /// A copy of the text from the header on, with the quotes that are only text hidden. The parser takes every quote for
    /// the start or end of a quoted cell, so a stray one would swallow the rows below it.
    /// </summary>
    private static byte[] CheckQuotes(SourceText source, CsvHeader header)
    {
        byte[] text = source.Bytes[header.Offset..].ToArray();
        InputException Error(int at, string cause) => source.Error(source.LineAt(header.Offset + at), cause);
        bool atStart = true, closed = false;
        for (int at = 0, rowStart = 0; at < text.Length; at++)
        {
            if (text[at] == '"' && (atStart || (closed && text[at - 1] == '"')))
            {
                int length = text.AsSpan(at + 1).IndexOf((byte)'"');
                if (length < 0) throw Error(at, "a quote opens here and is never closed; the file may be cut off");
                (at, atStart, closed) = (at + 1 + length, false, true);
            }
            else if (text[at] == header.Separator || text[at] is (byte)'\r' or (byte)'\n')
            {
                (atStart, closed) = (true, false);
                if (text[at] != header.Separator) rowStart = at + 1;
            }
            else if (text[at] != ' ')
            {
                if (closed)
                    throw Error(at, "text follows the closing quote of a cell; a quote inside a quoted cell is written twice");
                if (text[at] == '"') text[at] = (byte)InnerQuote;
                atStart = false;
            }
            if (at - rowStart > LongestRow) throw Error(rowStart, $"the row is longer than the limit of {LongestRow >> 20} MB");
        }
        return text;
    }

    /// <summary>False for an empty row, a comment and a repeat of the header. Throws if the cells may have slipped.</summary>
    private bool HasContent()
    {
        int count = reader.Current.ColCount, filled = count;
        while (filled > 0 && Cell(filled - 1).IsEmpty) filled--;
        if (filled == 0 || (Cell(0) is ['#', .. var comment] && (filled == 1 || (comment is [' ', ..] && count < titles.Length))))
            return false;
        if (IsTitle(0) && IsTitle(1) && IsTitle(2)) return false;

        if (header.Separator == ',' && (count > titles.Length || filled > namedWidth))
        {
            foreach (int column in columns.Times)
            {
                if (places[column] is int place && WholeNumber.IsDigits(Cell(place)) && WholeNumber.IsDigits(Cell(place + 1)))
                {
                    throw new InputException($"the row has more cells than the header has columns, "
                        + $"so {Words.Quote($"{Cell(place)},{Cell(place + 1)}")} "
                        + "is ambiguous: write a whole number, and quote any cell that has a comma");
                }
            }
        }
        if (filled > titles.Length)
            throw new InputException(
                $"the row has {filled} cells, but the header has {titles.Length}; quote any cell that has the separator in it");
        return true;
    }

    private bool IsTitle(int column) => Cell(places[column]).SequenceEqual(titles[places[column]]);

    private string Title(int column) =>
        columns.Names[column] switch { "from" => "time 'from'", "to" => "time 'to'", string name => name };

    private ReadOnlySpan<char> Filled(int column)
    {
        ReadOnlySpan<char> cell = Cell(places[column]);
        if (!cell.IsEmpty) return cell;
        throw new InputException(places[column] < reader.Current.ColCount
            ? $"the cell in the column '{columns.Names[column]}' is empty"
            : $"the row is cut off before the column '{columns.Names[column]}', "
                + $"or is not separated by {Words.Quote([header.Separator])} as the header is");
    }

    private ReadOnlySpan<char> Cell(int place)
    {
        if (place < 0 || place >= reader.Current.ColCount) return [];
        ReadOnlySpan<char> cell = reader.Current[place].Span.Trim();
        return cell.Contains(InnerQuote) ? cell.ToString().Replace(InnerQuote, '"') : cell;
    }
}
