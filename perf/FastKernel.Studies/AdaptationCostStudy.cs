namespace FastKernel.Studies;

/// <summary>What the adapting searches pay for each playout, with all that they do, in plain <c>eet</c> playouts.</summary>
internal sealed class AdaptationCostStudy : IStudy
{
    public string Name => "adaptation-cost";

    public string Summary => "[SECONDS] The cost of a GNRPA and an ABGNRPA iteration, in eet playouts";

    public void Run(string[] arguments)
    {
        var limit = TimeSpan.FromSeconds(PlayoutStudy.Seconds(arguments, 0.5));
        Algorithm[] algorithms = [Algorithms.Gnrpa, Algorithms.AbGnrpa, Algorithms.Gnrpa.With("width", "1")];
        List<double[]> rows = [];
        Console.WriteLine("| Instance | `eet` playouts/s | `gnrpa` | `abgnrpa` | `gnrpa`, width 1 |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (string file in PlayoutStudy.Files)
        {
            Instance shop = Instance.Load(NativeBaseline.Benchmark(file));
            double rate = PlayoutRunner.Run(shop, new PlayoutOptions { TimeLimit = limit }).PlayoutsPerSecond;
            rows.Add([.. algorithms.Select(algorithm => rate / IterationsPerSecond(shop, algorithm, limit))]);
            string costs = string.Join(" | ", rows[^1].Select(cost => $"{cost:F2}"));
            Console.WriteLine($"| {Path.GetFileNameWithoutExtension(file)} | {rate:N0} | {costs} |");
        }
        IEnumerable<double> means = algorithms.Select((_, column) => PlayoutStudy.GeometricMean(rows.Select(row => row[column])));
        Console.WriteLine($"| geometric mean | | {string.Join(" | ", means.Select(mean => $"**{mean:F2}**"))} |");
    }

    /// <summary>After a run that compiles the search. A run may end early at the bound, so short ones are repeated.</summary>
    private static double IterationsPerSecond(Instance shop, Algorithm algorithm, TimeSpan limit)
    {
        var options = new SolveOptions { Algorithm = algorithm, Threads = 1 };
        Solver.Solve(shop, options with { Iterations = 64 });
        (long iterations, TimeSpan elapsed) = (0, TimeSpan.Zero);
        while (elapsed < limit)
        {
            SolveResult result = Solver.Solve(shop, options with { TimeLimit = limit - elapsed });
            (iterations, elapsed) = (iterations + result.Iterations, elapsed + result.Elapsed);
        }
        return iterations / elapsed.TotalSeconds;
    }
}
