namespace FastKernel.Regression;

internal enum Verdict
{
    /// <summary>Not shown to differ, and shown not to be slower by twice the threshold.</summary>
    Same,

    /// <summary>Faster by more than the threshold and by more than the noise.</summary>
    Faster,

    /// <summary>Slower by more than the threshold and by more than the noise.</summary>
    Slower,

    /// <summary>The noise leaves room both for no change and for a real slowdown.</summary>
    Unclear,

    /// <summary>Only one of the commits has the case.</summary>
    Unmatched,
}

/// <summary>The outcome for one benchmark case.</summary>
/// <param name="Name">The case.</param>
/// <param name="Verdict">The decision.</param>
/// <param name="Nanoseconds">The baseline's time on the shared processor.</param>
/// <param name="Ratio">The candidate's time over the baseline's.</param>
/// <param name="Noise">The 99% interval of the ratio reaches this factor to each side.</param>
/// <param name="Rounds">How often each commit ran.</param>
internal sealed record Finding(
    string Name, Verdict Verdict, double Nanoseconds = 0, double Ratio = 1, double Noise = 1, int Rounds = 0)
{
    public bool IsRegression => Verdict == Verdict.Slower;

    /// <summary>A Markdown table, and a last line that sums it up.</summary>
    public static string Table(List<Finding> findings, string baseline, string candidate) => string.Join(
        '\n',
        [
            $"| Benchmark | {baseline} | {candidate} | Ratio | 99% interval | Rounds | Verdict |",
            "|---|--:|--:|--:|--:|--:|---|",
            .. findings.Select(finding => finding.Row()),
            "",
            string.Join(", ", findings.CountBy(finding => finding.Verdict).Select(count => $"{count.Value} {Word(count.Key)}")),
        ]);

    private static string Word(Verdict verdict) => verdict == Verdict.Slower ? "SLOWER" : verdict.ToString().ToLowerInvariant();

    private static string Time(double nanoseconds) => nanoseconds switch
    {
        < 1e3 => $"{nanoseconds:F1} ns",
        < 1e6 => $"{nanoseconds / 1e3:F2} us",
        _ => $"{nanoseconds / 1e6:F2} ms",
    };

    private string Row() => Verdict == Verdict.Unmatched
        ? $"| {Name} | | | | | | {Word(Verdict)} |"
        : $"| {Name} | {Time(Nanoseconds)} | {Time(Nanoseconds * Ratio)} | {Ratio:F3} "
            + $"| {Ratio / Noise:F3}-{Ratio * Noise:F3} | {Rounds} | {Word(Verdict)} |";
}
