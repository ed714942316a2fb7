using System.Buffers;
using System.Globalization;

namespace FastKernel.Formats;

/// <summary>Reads a whole number as programs of any country write it, and refuses whatever could mean two things.</summary>
internal static class WholeNumber
{
    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u00A0\u202F\u2019");

    public static int Parse(ReadOnlySpan<char> cell, string column)
    {
        if (int.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int plain)) return plain;
        string shown = $"the {column} {Words.Quote(cell)}";
        ReadOnlySpan<char> whole = cell.TrimStart("+-"), fraction = [];
        string sign = cell[..^whole.Length].ToString();

        // The last point or comma is the decimal mark, unless it is one of several that group thousands.
        int mark = whole.LastIndexOfAny('.', ',');
        if (mark >= 0 && !whole[..mark].Contains(whole[mark]))
        {
            fraction = whole[(mark + 1)..];
            whole = whole[..mark];
            if (whole is [not '0', ..] && whole.Length <= 3 && fraction.Length == 3 && IsDigits(whole) && IsDigits(fraction))
                throw new InputException(
                    $"{shown} is ambiguous: it may be {whole}{fraction}, or {whole} with decimals; write a plain whole number");
        }

        string text = $"{sign}{Ungrouped(whole)}{(fraction.IsEmpty ? "" : ".")}{fraction}";
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!char.IsAsciiDigit(text.LastOrDefault())
            || !double.TryParse(text, Style, CultureInfo.InvariantCulture, out double number))
            throw new InputException(
                $"{shown} is not a number: times are whole numbers in one unit, such as minutes from the start of the plan");
        return Exact(number, text, shown);
    }

    /// <summary>The whole number that <paramref name="text"/> was parsed to, if nothing was rounded on the way.</summary>
    public static int Exact(double number, string text, string shown)
    {
        if (Math.Abs(number) > int.MaxValue) throw new InputException(number < 0 ? $"{shown} is negative" : TooLarge(shown));
        int significant = string.Concat(text.Split('e', 'E')[0].Where(char.IsAsciiDigit)).Trim('0').Length;
        if (double.IsInteger(number) && significant <= (number == 0 ? 0 : 10)) return (int)number;
        throw new InputException($"{shown} is fractional: times are whole numbers and are never rounded; use a finer time unit");
    }

    public static string TooLarge(string shown) =>
        $"{shown} is too large: times must add up to at most {Limits.Horizon} ticks, the horizon limit; use a coarser time unit";

    public static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>Drops the marks between groups of three digits. If the groups are otherwise, the result is no number.</summary>
    private static string Ungrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAny(GroupMarks);
        if (first < 0) return whole.ToString();
        string[] groups = whole.ToString().Split(whole[first]);
        bool regular = first <= 3 && groups.All(group => IsDigits(group)) && groups.Skip(1).All(group => group.Length == 3);
        return regular ? string.Concat(groups) : "?";
    }
}
