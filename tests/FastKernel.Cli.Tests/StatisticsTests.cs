using CsCheck;
using FastKernel.Cli.Campaigns;

namespace FastKernel.Cli.Tests;

public sealed class StatisticsTests
{
    private static readonly Gen<int[]> Differences = Gen.Int[-4, 4].Where(value => value != 0).Array[1, 9];

    [Fact]
    public void Wilcoxon_on_Darwins_maize()
    {
        // The heights of crossed less self-fertilised plants, in eighths of an inch. The two negative differences have
        // the ranks 10 and 14, and 676 of the 2^15 sign patterns give a sum of at most 24.
        double[] differences = [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75];

        Assert.Equal(new SignedRankTest(15, 24, 2 * 676 / 32768.0), Statistics.Wilcoxon(differences));
    }

    [Fact]
    public void Wilcoxon_drops_zeros_and_shares_tied_ranks()
    {
        // The ranks are 1.5, 1.5, 3 and 4. Three of the 16 sign patterns sum to at most 1.5.
        Assert.Equal(new SignedRankTest(4, 1.5, 2 * 3 / 16.0), Statistics.Wilcoxon([0, -1, 1, 2, 5]));
        Assert.Equal(new SignedRankTest(0, 0, 1), Statistics.Wilcoxon([0, 0]));
    }

    [Fact]
    public void The_exact_probability_equals_a_count_of_all_sign_patterns() => Differences.ForAll(values =>
    {
        double[] ranks = Statistics.Ranks([.. values.Select(value => (double)Math.Abs(value))]);
        double Distance(Func<int, bool> positive) => Math.Abs(ranks.Select((rank, i) => positive(i) ? rank : -rank).Sum());
        int extreme = Enumerable.Range(0, 1 << values.Length)
            .Count(signs => Distance(i => (signs >> i & 1) == 1) >= Distance(i => values[i] > 0));

        Assert.Equal((double)extreme / (1 << values.Length), Statistics.Wilcoxon(values.Select(value => (double)value)).P, 12);
    });

    [Fact]
    public void Many_pairs_use_the_normal_approximation()
    {
        // Ranks 1 to 120, the first 75 negative: W = 2850, mean 3630, variance 145805, z = 779.5 / 381.84 = 2.0414.
        SignedRankTest test = Statistics.Wilcoxon(Enumerable.Range(1, 120).Select(rank => rank <= 75 ? -rank : (double)rank));

        Assert.Equal(2850, test.Statistic);
        Assert.Equal(0.0412, test.P, 4);
    }

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1.959963985, 0.025)]
    [InlineData(3, 1.349898032e-3)]
    [InlineData(6, 9.86587645e-10)]
    public void The_normal_tail_matches_the_tables(double z, double tail) => Assert.Equal(1, Statistics.NormalTail(z) / tail, 7);

    [Fact]
    public void Holm_multiplies_by_the_tests_left_and_keeps_the_order() =>
        Assert.Equal([0.06, 0.03, 0.06], Statistics.Holm([0.04, 0.01, 0.03]), (a, b) => Math.Abs(a - b) < 1e-12);
}
