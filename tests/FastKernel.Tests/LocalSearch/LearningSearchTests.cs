using System.Globalization;
using FastKernel.LocalSearch.Insertion;
using FastKernel.LocalSearch.Learning;

namespace FastKernel.Tests.LocalSearch;

public class LearningSearchTests
{
    [Fact]
    public void An_episode_ends_in_a_local_optimum_with_its_true_makespan() => Shops.Any(Shops.Shapes, 5, 4, 5).ForAll(recipe =>
    {
        Instance shop =
            recipe.Build().WithLearningEffect(recipe.Seed % 11 / 10.0, 100, [.. Enumerable.Range(0, recipe.Machines)]);
        var search = new LearningSearch(shop.Size);
        var rng = new Rng(recipe.Seed, 0);

        // With no time to cool, all of the episode is the descent.
        double seconds = recipe.Seed % 2 == 0 ? 0 : double.PositiveInfinity;
        search.Begin(shop, RandomShop.Sequence(shop, new Random(recipe.Seed)), isGood: false, 3000, seconds, ref rng);
        while (search.IsUnderWay) search.Run(7, goal: -1, Deadline.Never, PhaseClock.Off);
        Assert.Equal(search.BestMakespan, Timeline.ToSchedule(shop, search.Best).Verified().Makespan);
        var oracle = new PlainInsertions(shop, search.Best.ToArray());
        Assert.Equal(search.BestMakespan, oracle.All.Min(neighbour => neighbour.Makespan));
    }, 60);

    /// <summary>Past 64 machines, the annealer looks options up in another way.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(70)]
    public void The_graph_stays_exact_through_kept_and_undone_moves(int machines)
    {
        var recipe = new ShopRecipe(12, machines, Shops.Shapes) { OperationsPerJob = 8, MaxOptions = machines / 2 + 1 };
        Instance shop = InstanceGenerator.Generate(recipe).WithLearningEffect(0.3);
        var graph = new InsertionGraph(shop.Size);
        graph.Load(shop, RandomShop.Sequence(shop, new Random(1)));
        var annealer = new Annealer(graph, shop.Size);
        annealer.Begin(seed: 1);
        int start = graph.Makespan;
        for (float temperature = 3000; temperature > 10; temperature *= 0.97f)
        {
            annealer.Run(100, temperature, record: 0);
            Assert.Equal(Timeline.ToSchedule(shop, graph.Sequence()).Verified().Operations.Select(placed => placed.End),
                graph.Ends[..graph.None]);
        }
        Assert.InRange(graph.Makespan, 1, start * 2 / 3);
    }

    [Fact]
    public void One_search_serves_one_instance_after_another_without_allocating()
    {
        Instance[] shops =
            [.. new[] { 9, 3, 6 }.Select(jobs => new RandomShop(jobs, jobs, 4, 6, Shops.Shapes).Build().WithLearningEffect(0.2))];
        int[][] starts = [.. shops.Select(shop => RandomShop.Sequence(shop, new Random(1)))];
        var search = new LearningSearch(new InstanceSize(9, 4, 54, 162));
        int Episode(LearningSearch by, int i)
        {
            var rng = new Rng(1, 0);
            by.Begin(shops[i], starts[i], isGood: false, 500, double.PositiveInfinity, ref rng);
            while (by.IsUnderWay) by.Run(10, goal: 0, Deadline.Never, PhaseClock.Off);
            return by.BestMakespan;
        }

        var makespans = new int[shops.Length];
        Checks.AllocatesNothing(() =>
        {
            for (int i = 0; i < shops.Length; i++) makespans[i] = Episode(search, i);
        });
        Assert.Equal(shops.Select((shop, i) => Episode(new LearningSearch(shop.Size), i)), makespans);
    }

    [Fact]
    public void Auto_finds_the_optimum_of_tiny_shops() => Shops.Tiny(Shops.Shapes).ForAll(recipe =>
    {
        Instance shop = recipe.Build().WithLearningEffect(recipe.Seed % 11 / 10.0);
        SolveResult result = Solver.Solve(shop, new SolveOptions { Iterations = 5000, Threads = 1 }).Verified();
        Assert.Equal(BruteForce.Optimum(shop), result.Makespan);
    }, 150);

    [Fact]
    public void Auto_reaches_the_published_best_of_every_small_case()
    {
        var rows = Folders.BenchmarkTable("published/learning-metaheuristics-300s.csv").FindAll(
            row => row["file"].StartsWith("dag/small", StringComparison.Ordinal));
        Assert.Equal(177, rows.Count);
        Assert.All(rows, row =>
        {
            Instance shop = Instance.Load(Folders.Shared($"benchmarks/{row["file"]}"))
                .WithLearningEffect(double.Parse(row["learning_rate"], CultureInfo.InvariantCulture));
            int best = int.Parse(row["best"], CultureInfo.InvariantCulture);
            var options = new SolveOptions { Iterations = 400_000, Target = best, Threads = 1 };
            Assert.InRange(Solver.Solve(shop, options).Verified().Makespan, 0, best);
        });
    }
}
