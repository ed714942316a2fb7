namespace FastKernel.Cli.Campaigns;

/// <summary>The outcome of a signed-rank test on paired differences.</summary>
/// <param name="Pairs">The pairs that differ; the others are dropped, as Wilcoxon did.</param>
/// <param name="Statistic">The smaller of the two rank sums.</param>
/// <param name="P">The two-sided probability of a sum at least as extreme, if neither side is better.</param>
internal readonly record struct SignedRankTest(int Pairs, double Statistic, double P);

/// <summary>The statistics by which a report compares algorithms.</summary>
internal static class Statistics
{
    /// <summary>Up to this many pairs the distribution is counted exactly, ties included.</summary>
    public const int MostExactPairs = 100;

    /// <summary>The sample standard deviation; NaN of a single value.</summary>
    public static double Deviation(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1));
    }

    /// <summary>Each value's place from 1 in rising order. Equal values share the mean of their places.</summary>
    public static double[] Ranks(IReadOnlyList<double> values)
    {
        var ranks = new double[values.Count];
        int before = 0;
        foreach (var tie in values.Index().GroupBy(value => value.Item, value => value.Index).OrderBy(tie => tie.Key))
        {
            int size = tie.Count();
            foreach (int index in tie) ranks[index] = before + (size + 1) / 2.0;
            before += size;
        }
        return ranks;
    }

    public static SignedRankTest Wilcoxon(IEnumerable<double> differences)
    {
        double[] signed = [.. differences.Where(difference => difference != 0)];
        double[] ranks = Ranks(Array.ConvertAll(signed, Math.Abs));
        double total = ranks.Sum(), positive = ranks.Where((_, i) => signed[i] > 0).Sum();
        double smaller = Math.Min(positive, total - positive);

        // With mean ranks for ties, the variance of the sum is exactly a quarter of their squares.
        double tail = ranks.Length <= MostExactPairs
            ? ExactTail(ranks, smaller)
            : NormalTail(Math.Max(total / 2 - smaller - 0.5, 0) / Math.Sqrt(ranks.Sum(rank => rank * rank) / 4));
        return new SignedRankTest(signed.Length, smaller, Math.Min(2 * tail, 1));
    }

    /// <summary>Holm's step-down correction of probabilities for their number.</summary>
    public static double[] Holm(IReadOnlyList<double> probabilities)
    {
        var adjusted = new double[probabilities.Count];
        double floor = 0;
        foreach ((int place, (int index, double p)) in probabilities.Index().OrderBy(test => test.Item).Index())
            adjusted[index] = floor = Math.Clamp((probabilities.Count - place) * p, floor, 1);
        return adjusted;
    }

    /// <summary>The chance that a standard normal variable exceeds <paramref name="z"/>, which is not negative.</summary>
    public static double NormalTail(double z)
    {
        double density = Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI), sum = 0;
        if (z < 3)
        {
            for (double term = z, n = 3; term > 1e-17; term *= z * z / n, n += 2) sum += term;
            return 0.5 - density * sum;
        }

        // Laplace's continued fraction keeps its relative accuracy where the series above would cancel.
        for (int k = 80; k > 0; k--) sum = k / (z + sum);
        return density / (z + sum);
    }

    /// <summary>The chance that ranks with random signs sum to at most a value. Doubled, all ranks are whole.</summary>
    private static double ExactTail(double[] ranks, double sum)
    {
        var chance = new double[(int)(2 * sum) + 1];
        chance[0] = 1;
        foreach (int rank in ranks.Select(rank => (int)(2 * rank)))
            for (int total = chance.Length - 1; total >= 0; total--)
                chance[total] = (chance[total] + (total >= rank ? chance[total - rank] : 0)) / 2;
        return chance.Sum();
    }
}
