namespace FastKernel;

/// <summary>Suggests what a mistyped name may have meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>"; did you mean 'x'?" for the nearest of the known names, or nothing if there are none.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        known.MinBy(name => Distance(typed, name)) is { } nearest ? $"; did you mean '{nearest}'?" : "";

    private static int Distance(string a, string b)
    {
        int columns = Math.Min(b.Length, LongestCompared);
        Span<int> row = stackalloc int[columns + 1];
        for (int j = 0; j <= columns; j++) row[j] = j;
        for (int i = 0; i < Math.Min(a.Length, LongestCompared); i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < columns; j++)
            {
                int replace = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j]) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(replace, Math.Min(diagonal, row[j]) + 1);
            }
        }
        return row[columns];
    }
}
