using System.Globalization;
using nietras.SeparatedValues;

namespace FastKernel.Cli.Campaigns;

/// <summary>
/// Reference makespans from CSV tables with the columns <c>file</c>, <c>upper_bound</c> or <c>best</c>, and perhaps
/// <c>learning_rate</c>. An instance takes the row whose path ends most like its own.
/// </summary>
internal sealed class BestKnown
{
    private const string UsualName = "best-known.csv";

    private readonly Dictionary<string, ILookup<(string Name, double? Rate), (string File, double Makespan)>> tables = [];
    private readonly string[] given;

    /// <param name="given">
    /// The tables, the first taking precedence. With none, each instance's folders are searched for one.
    /// </param>
    public BestKnown(string[] given)
    {
        this.given = given;
        foreach (string path in given) tables[path] = Read(path);
    }

    /// <summary>The tables that have given an answer.</summary>
    public SortedSet<string> Used { get; } = new(StringComparer.Ordinal);

    public double? Find(string instance, double? rate)
    {
        string full = InstancePaths.Name(Path.GetFullPath(instance));
        foreach (string path in given.Length > 0 ? given : Beside(instance))
        {
            if (!tables.TryGetValue(path, out var table)) tables[path] = table = Read(path);
            var closest = table[(Path.GetFileName(instance), rate)].GroupBy(row => InstancePaths.SharedEnding(row.File, full))
                .MaxBy(rows => rows.Key);

            // Several collections have a la01. If the folders do not say which is meant, a guess would give wrong gaps.
            if (closest is null || closest.DistinctBy(row => row.File).Count() > 1) continue;
            Used.Add(path);
            return closest.Min(row => row.Makespan);
        }
        return null;
    }

    private static IEnumerable<string> Beside(string instance)
    {
        for (DirectoryInfo? folder = new FileInfo(instance).Directory; folder is not null; folder = folder.Parent)
        {
            string path = Path.Combine(folder.FullName, UsualName);
            if (File.Exists(path)) yield return Path.IsPathRooted(instance) ? path : Path.GetRelativePath(".", path);
        }
    }

    private static ILookup<(string, double?), (string, double)> Read(string path)
    {
        if (!File.Exists(path)) throw new InputException("there is no such file", path);
        try
        {
            var layout =
                new SepReaderOptions { HasHeader = false, Unescape = true, Trim = SepTrim.All, DisableColCountCheck = true };
            using SepReader reader = layout.FromFile(path);
            List<string> header = reader.MoveNext()
                ? [.. reader.Current[..].ToStringsArray().Select(name => name.ToLowerInvariant())]
                : [];
            int file = header.IndexOf("file"), rate = header.IndexOf("learning_rate");
            int best = header.Contains("upper_bound") ? header.IndexOf("upper_bound") : header.IndexOf("best");
            if (file < 0 || best < 0)
                throw new InputException("the table needs a column 'file', and a column 'upper_bound' or 'best'", path, 1);

            var rows = new List<(string File, double? Rate, double Makespan)>();
            while (reader.MoveNext())
            {
                string[] cells = reader.Current[..].ToStringsArray();
                double? Number(int column)
                {
                    if (cells.ElementAtOrDefault(column) is not { Length: > 0 } text) return null;
                    if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= 0)
                        return value;
                    string cause = $"'{Display.Shorten(text, 40)}' in the column '{header[column]}' is not a number";
                    throw new InputException(cause, path, reader.Current.LineNumberFrom);
                }

                if (Number(best) is { } makespan)
                    rows.Add((cells.ElementAtOrDefault(file)?.Replace('\\', '/') ?? "", Number(rate), makespan));
            }
            return rows.ToLookup(row => (Path.GetFileName(row.File), row.Rate), row => (row.File, row.Makespan));
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InputException("this is not a CSV table", path, null, error);
        }
    }
}
