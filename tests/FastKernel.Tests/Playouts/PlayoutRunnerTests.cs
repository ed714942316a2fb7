using System.Numerics;

namespace FastKernel.Tests.Playouts;

public class PlayoutRunnerTests
{
    private static readonly Instance Shop = new RandomShop(5, 10, 5, 6, Shops.Shapes).Build();

    /// <summary>The means are those of the native baseline, over some 100,000 playouts or more.</summary>
    [Theory]
    [InlineData("jsp/ta/ta01.txt", PlayoutPolicy.Eet, 1705)]
    [InlineData("jsp/ta/ta01.txt", PlayoutPolicy.Uniform, 2701)]
    [InlineData("fjsp/brandimarte/mk01.fjs", PlayoutPolicy.Eet, 61.27)]
    [InlineData("fjsp/brandimarte/mk01.fjs", PlayoutPolicy.Uniform, 101.8)]
    public void The_mean_makespan_is_that_of_the_native_baseline(string file, PlayoutPolicy policy, double mean)
    {
        Instance shop = Instance.Load(Folders.Shared($"benchmarks/{file}"));
        PlayoutResult result = PlayoutRunner.Run(shop, new() { Policy = policy, Count = 10_000 });
        Assert.Equal(1, result.MeanMakespan / mean, 0.005);
        result.Best.Verified();
    }

    [Theory]
    [InlineData(PlayoutPolicy.Eet)]
    [InlineData(PlayoutPolicy.Uniform)]
    public void A_seed_and_a_count_reproduce_a_run_that_allocates_nothing(PlayoutPolicy policy)
    {
        var options = new PlayoutOptions { Policy = policy, Count = 1001, Threads = 3, Seed = 9 };
        PlayoutResult first = PlayoutRunner.Run(Shop, options), second = PlayoutRunner.Run(Shop, options);
        Assert.Equal((1001, 0, first.MeanMakespan), (second.Count, second.AllocatedBytes, second.MeanMakespan));
        Assert.Equal(first.Best.Operations, second.Best.Verified().Operations);
        Assert.NotEqual(first.MeanMakespan, PlayoutRunner.Run(Shop, options with { Seed = 10 }).MeanMakespan);
    }

    [Fact]
    public void A_cancelled_run_on_a_large_instance_still_gives_a_schedule()
    {
        PlayoutResult result =
            PlayoutRunner.Run(new RandomShop(1, 600, 10, 10, Shops.Shapes).Build(), null, new CancellationToken(true));
        Assert.Equal((0, 0.0, result.Best.Verified().Makespan), (result.Count, result.PlayoutsPerSecond, result.MeanMakespan));
        Assert.Single(result.Notes);
    }

    [Fact]
    public void A_late_release_does_not_blur_the_policy()
    {
        static double Mean(int release)
        {
            var builder = new InstanceBuilder();
            for (int machine = 0; machine < 3; machine++) builder.AddMachine();
            for (int job = 0; job < 5; job++)
            {
                builder.AddJob(release: release);
                for (int step = 0; step < 3; step++) builder.AddOperation(job, [((job + step) % 3, 1 + job * step % 4)]);
            }
            return PlayoutRunner.RunPolicy(builder.Build(), new EarliestEnd(), new() { Count = 200 }).MeanMakespan - release;
        }

        Assert.Equal(Mean(0), Mean(1_000_000_000), 1e-3);
    }

    [Fact]
    public void A_callers_policy_can_do_what_the_built_in_one_does()
    {
        var options = new PlayoutOptions { Count = 2000 };
        PlayoutResult own = PlayoutRunner.RunPolicy(Shop, new EarliestEnd(), options);
        Assert.Equal(PlayoutRunner.Run(Shop, options).MeanMakespan, own.MeanMakespan, 0.1);
    }

    [Fact]
    public void A_policy_can_rule_out_a_machine_in_playouts_and_as_a_bias()
    {
        Instance shop = Instance.Parse("2 2\n2 2 1 1 2 9 2 1 1 2 9\n1 2 1 1 2 9\n", InstanceFormat.Fjs);
        var policy = new OnMachineZero(float.NegativeInfinity, Prior: 0);
        Assert.Equal(27, PlayoutRunner.RunPolicy(shop, policy, new() { Count = 100 }).BestMakespan);
        foreach (Algorithm algorithm in new[] { Algorithms.Mcts.With("level", "0"), Algorithms.BiNrpa, Algorithms.AbGnrpa })
            Assert.Equal(
                27, Solver.Solve(shop, new() { Algorithm = algorithm.WithBias(policy), Iterations = 100 }).Verified().Makespan);
    }

    [Theory]
    [InlineData(float.NegativeInfinity, 0)]
    [InlineData(float.PositiveInfinity, 0)]
    [InlineData(float.NaN, 0)]
    [InlineData(0, float.NaN)]
    public void A_policy_that_leaves_no_finite_choice_is_named(float score, float prior)
    {
        Instance shop = Instance.Parse("1 1\n1 1 1 5\n", InstanceFormat.Fjs);
        var error = Assert.Throws<InputException>(() => PlayoutRunner.RunPolicy(shop, new OnMachineZero(score, prior)));
        Assert.Contains(nameof(OnMachineZero), error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_options_are_refused()
    {
        PlayoutOptions[] bad =
        [
            new() { Count = 0 }, new() { Threads = 0 }, new() { TimeLimit = new TimeSpan(-1) },
            new() { Policy = (PlayoutPolicy)7 },
        ];
        Assert.All(bad, options => Assert.Throws<InputException>(() => PlayoutRunner.Run(Shop, options)));
        Assert.Throws<InputException>(() => Algorithms.Spt.WithBias(new EarliestEnd()));
    }

    private readonly struct EarliestEnd : IPlayoutPolicy
    {
        public void Prepare(Instance shop, float meanDuration, Span<float> priors)
        {
        }

        public Vector<float> Score(Candidates candidates) => -2 * (candidates.End + candidates.Start + candidates.Duration);
    }

    private readonly record struct OnMachineZero(float Value, float Prior) : IPlayoutPolicy
    {
        public void Prepare(Instance shop, float meanDuration, Span<float> priors) => priors.Fill(Prior);

        public Vector<float> Score(Candidates candidates) =>
            Vector.ConditionalSelect(Vector.Equals(candidates.Machine, Vector<int>.Zero), new(Value), Vector<float>.Zero);
    }
}
