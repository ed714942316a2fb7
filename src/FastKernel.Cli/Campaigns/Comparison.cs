namespace FastKernel.Cli.Campaigns;

/// <summary>The runs of one algorithm on one instance at one learning rate.</summary>
/// <param name="Instance">The instance's path, without the folders that all share.</param>
/// <param name="Reference">The makespan that gaps are measured from, if there is one.</param>
/// <param name="Runs">The runs, one for each seed.</param>
internal sealed record Cell(string Instance, double? Reference, RunRecord[] Runs)
{
    public string Algorithm => Runs[0].Algorithm;

    public double? Rate => Runs[0].LearningEffect;

    public (string Instance, double? Rate) Case => (Instance, Rate);

    /// <summary>The collection that it belongs to: its folder, at its learning rate.</summary>
    public string Set =>
        (Instance.LastIndexOf('/') is > 0 and int slash ? Instance[..slash] : ".") + (Rate is null ? "" : $" at {Rate}");

    public int Best { get; } = Runs.Min(run => run.Makespan);

    public double Mean { get; } = Runs.Average(run => run.Makespan);

    public double Deviation => Statistics.Deviation([.. Runs.Select(run => (double)run.Makespan)]);

    /// <summary>NaN without a reference.</summary>
    public double GapOf(double makespan) =>
        Reference is { } reference ? (makespan - reference) / Math.Max(reference, 1) : double.NaN;
}

/// <summary>The runs of a campaign, grouped by case and algorithm, and set against reference makespans.</summary>
internal sealed class Comparison
{
    private readonly Dictionary<Cell, double> ranks = [];

    public Comparison(IReadOnlyList<RunRecord> runs, BestKnown known)
    {
        Runs = runs;
        Dictionary<string, string> names = InstancePaths.Shortened(runs.Select(run => run.Instance));
        var cases = runs.GroupBy(run => (run.Instance, Rate: run.LearningEffect))
            .OrderBy(group => group.Key.Instance, StringComparer.Ordinal).ThenBy(group => group.Key.Rate)
            .Select(group => (Runs: group, Known: known.Find(group.Key.Instance, group.Key.Rate))).ToList();
        (CaseCount, KnownCount) = (cases.Count, cases.Count(one => one.Known is not null));

        // A mean must not mix two kinds of gap, so the campaign's own best stands in only if nothing is known.
        List<Cell[]> rows = cases.ConvertAll(one =>
        {
            double? reference = KnownCount > 0 ? one.Known : one.Runs.Min(run => run.Makespan);
            var groups = one.Runs.GroupBy(run => run.Algorithm).OrderBy(group => group.Key, StringComparer.Ordinal);
            return groups.Select(group => new Cell(names[one.Runs.Key.Instance], reference, [.. group])).ToArray();
        });
        Cells = [.. rows.SelectMany(row => row)];
        int algorithms = Cells.DistinctBy(cell => cell.Algorithm).Count();
        foreach (Cell[] row in rows.Where(row => row.Length == algorithms))
            foreach ((Cell cell, double rank) in row.Zip(Statistics.Ranks([.. row.Select(cell => cell.Mean)])))
                ranks[cell] = rank;
        CompleteCount = ranks.Count / algorithms;
        Algorithms = [.. Cells.GroupBy(cell => cell.Algorithm).OrderBy(MeanRank).ThenBy(MeanGap).Select(group => group.Key)];
        Sources = known.Used;
    }

    public IReadOnlyList<RunRecord> Runs { get; }

    /// <summary>By case, then by algorithm.</summary>
    public Cell[] Cells { get; }

    /// <summary>The best ranked first.</summary>
    public string[] Algorithms { get; }

    public int CaseCount { get; }

    /// <summary>The cases that have a best known makespan.</summary>
    public int KnownCount { get; }

    /// <summary>The cases on which every algorithm has run.</summary>
    public int CompleteCount { get; }

    /// <summary>The tables that the references came from.</summary>
    public IReadOnlyCollection<string> Sources { get; }

    /// <summary>The mean of the values that are numbers; NaN if none is.</summary>
    public static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>Each case weighs the same, however many seeds it has.</summary>
    public static double MeanGap(IEnumerable<Cell> cells) => Mean(cells.Select(cell => cell.GapOf(cell.Mean)));

    /// <summary>The mean gap of the best makespans at a time; NaN until every run has a schedule.</summary>
    public static double GapAt(IEnumerable<Cell> cells, double seconds)
    {
        double MakespanOf(RunRecord run) => Array.FindLast(run.Trace, step => step[0] <= seconds)?[1] ?? double.NaN;
        return cells.Where(cell => cell.Reference is not null).Select(cell => cell.GapOf(cell.Runs.Average(MakespanOf)))
            .DefaultIfEmpty(double.NaN).Average();
    }

    public double MeanRank(IEnumerable<Cell> cells) => Mean(cells.Select(cell => ranks.GetValueOrDefault(cell, double.NaN)));

    /// <summary>The cells of each algorithm that has any among these, the best ranked first.</summary>
    public IEnumerable<Cell[]> ByAlgorithm(IEnumerable<Cell> cells)
    {
        ILookup<string, Cell> groups = cells.ToLookup(cell => cell.Algorithm);
        return Algorithms.Where(groups.Contains).Select(algorithm => groups[algorithm].ToArray());
    }

    /// <summary>
    /// On each case that both have run, the first's mean makespan less the second's, as a share of the smaller.
    /// </summary>
    public static double[] Differences(Cell[] first, Cell[] second)
    {
        static double Difference(Cell a, Cell b) => (a.Mean - b.Mean) / Math.Max(Math.Min(a.Mean, b.Mean), 1);
        return [.. first.Join(second, cell => cell.Case, cell => cell.Case, Difference)];
    }
}
