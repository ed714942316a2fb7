namespace FastKernel.Regression;

/// <summary>
/// Decides a case from rounds in which both commits ran side by side. Pairing cancels the machine's drift, and the spread
/// of the pairs' log ratios is the noise that is left, from which Student's t gives an interval for the true ratio.
/// </summary>
/// <param name="threshold">The slowdown to tolerate, as a fraction.</param>
internal sealed class Judge(double threshold)
{
    public const int LeastRounds = 4;

    /// <summary>The 99.5% quantiles of Student's t for 1 to 15 degrees of freedom. With more, the last one errs wide.</summary>
    private static readonly double[] Quantiles =
        [63.657, 9.925, 5.841, 4.604, 4.032, 3.707, 3.499, 3.355, 3.250, 3.169, 3.106, 3.055, 3.012, 2.977, 2.947];

    /// <summary>Judges a case from the nanoseconds of at least two rounds.</summary>
    public Finding Decide(string name, IReadOnlyList<(double Baseline, double Candidate)> rounds)
    {
        double[] logs = [.. rounds.Select(round => Math.Log(round.Candidate / round.Baseline))];
        double mean = logs.Average();
        double deviation = Math.Sqrt(logs.Sum(log => (log - mean) * (log - mean)) / (logs.Length - 1));
        double margin = Quantiles[Math.Min(logs.Length - 1, Quantiles.Length) - 1] * deviation / Math.Sqrt(logs.Length);
        double tolerated = Math.Log(1 + threshold);

        Verdict verdict =
            mean > tolerated && mean - margin > 0 ? Verdict.Slower
            : mean < -tolerated && mean + margin < 0 ? Verdict.Faster
            : mean + margin <= 2 * tolerated ? Verdict.Same
            : Verdict.Unclear;
        double baseline = Math.Exp(rounds.Average(round => Math.Log(round.Baseline)));
        return new Finding(name, verdict, baseline, Math.Exp(mean), Math.Exp(margin), rounds.Count);
    }
}
