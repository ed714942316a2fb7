namespace FastKernel.Studies;

/// <summary>Two threads beside one.</summary>
internal sealed class PlayoutThreadsStudy : IStudy
{
    public string Name => "playout-threads";

    public string Summary => "[SECONDS] The eet playout rate of two threads beside one";

    public void Run(string[] arguments)
    {
        var options = new PlayoutOptions { TimeLimit = TimeSpan.FromSeconds(PlayoutStudy.Seconds(arguments, 1)) };
        List<double> ratios = [];
        Console.WriteLine("| Instance | One thread | Two threads | Ratio | Bytes |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (string file in PlayoutStudy.Files)
        {
            Instance shop = Instance.Load(NativeBaseline.Benchmark(file));
            PlayoutResult one = PlayoutRunner.Run(shop, options), two = PlayoutRunner.Run(shop, options with { Threads = 2 });
            ratios.Add(two.PlayoutsPerSecond / one.PlayoutsPerSecond);
            Console.WriteLine($"| {Path.GetFileNameWithoutExtension(file)} | {one.PlayoutsPerSecond:N0} "
                + $"| {two.PlayoutsPerSecond:N0} | {ratios[^1]:F2} | {two.AllocatedBytes} |");
        }
        Console.WriteLine($"| geometric mean | | | **{PlayoutStudy.GeometricMean(ratios):F2}** | |");
    }
}
