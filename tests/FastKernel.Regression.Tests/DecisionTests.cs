namespace FastKernel.Regression.Tests;

public class DecisionTests
{
    private static readonly Judge FivePercent = new(0.05);

    [Fact]
    public void The_interval_is_Students_on_the_log_ratios()
    {
        // Log ratios 0.1, 0.2, 0.2, 0.3: mean 0.2, deviation sqrt(0.02 / 3) = 0.08165, margin 5.841 * 0.08165 / 2 = 0.2385.
        Finding finding = Decide([.. new[] { 0.1, 0.2, 0.2, 0.3 }.Select(Math.Exp)]);
        Assert.Equal(0.2, Math.Log(finding.Ratio), 1e-9);
        Assert.Equal(0.2385, Math.Log(finding.Noise), 1e-4);
        Assert.Equal(Verdict.Unclear, finding.Verdict);
    }

    [Theory]
    [InlineData("Slower", 1.19, 1.21, 1.20, 1.22)]
    [InlineData("Faster", 0.80, 0.81, 0.79, 0.80)]
    [InlineData("Same", 1.00, 0.99, 1.01, 1.00)]
    [InlineData("Same", 1.03, 1.03, 1.03, 1.03)]
    [InlineData("Unclear", 1.00, 1.00, 1.00, 2.00)]
    public void A_change_counts_only_past_both_the_threshold_and_the_noise(string verdict, params double[] ratios) =>
        Assert.Equal(verdict, Decide(ratios).Verdict.ToString());

    /// <summary>Each process is off by 4% at random, and the machine gets 2% slower with every run.</summary>
    [Theory]
    [InlineData(1.0, 0, 2)]
    [InlineData(1.2, 198, 200)]
    public void Under_noise_and_drift_equal_code_passes_and_20_percent_is_caught(double slowdown, int least, int most)
    {
        int regressions = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            double drift = 1;
            double Time(double cost) => cost * (drift *= 1.02) * (1 + 0.04 * Math.Sqrt(3) * (2 * random.NextDouble() - 1));
            List<Finding> findings = Run(new Suite(() => Time(100), "A.Run"), new Suite(() => Time(100 * slowdown), "A.Run"));
            if (Assert.Single(findings).IsRegression) regressions++;
        }
        Assert.InRange(regressions, least, most);
    }

    [Fact]
    public void Rounds_go_on_only_while_the_verdict_is_unclear()
    {
        int calls = 0;
        Assert.Equal(Judge.LeastRounds, Run(new Suite(() => 100, "A.Run"), new Suite(() => 100, "A.Run"))[0].Rounds);
        Finding noisy = Run(new Suite(() => 100, "A.Run"), new Suite(() => calls++ % 2 == 0 ? 50 : 200, "A.Run"))[0];
        Assert.Equal((12, Verdict.Unclear, false), (noisy.Rounds, noisy.Verdict, noisy.IsRegression));
    }

    [Fact]
    public void A_benchmark_of_one_commit_alone_is_listed_and_none_in_common_is_an_error()
    {
        List<Finding> findings = Run(new Suite(() => 100, "A.Run", "A.Old"), new Suite(() => 130, "A.Run", "A.New"));
        string table = Finding.Table(findings, "before", "after");
        Assert.Contains("| A.Run | 100.0 ns | 130.0 ns | 1.300 | 1.300-1.300 | 4 | SLOWER |", table);
        Assert.EndsWith("1 SLOWER, 2 unmatched", table);
        Assert.Throws<ComparisonException>(() => Run(new Suite(() => 1, "A.Old"), new Suite(() => 1, "A.New")));
    }

    [Fact]
    public void The_self_check_finds_its_place_in_the_source() =>
        Assert.Contains("++calls", SelfCheck.Plant(File.ReadAllText(Folders.Repository(SelfCheck.Source))));

    private static Finding Decide(double[] ratios) =>
        FivePercent.Decide("case", [.. ratios.Select(ratio => (100.0, 100 * ratio))]);

    private static List<Finding> Run(Suite baseline, Suite candidate) =>
        new Contest(FivePercent, 12, TextWriter.Null).Run(baseline, candidate, ["*"]);

    private sealed class Suite(Func<double> time, params string[] methods) : ISuite
    {
        public string[] List(string[] filters) => methods;

        public Task<Dictionary<string, double>> Measure(string method) =>
            Task.FromResult(new Dictionary<string, double> { [method] = time() });
    }
}
