namespace FastKernel.Studies;

/// <summary>Playout rates on one core beside the native baseline.</summary>
internal sealed class PlayoutStudy : IStudy
{
    public static readonly string[] Files =
    [
        "jsp/ta/ta01.txt", "jsp/ta/ta41.txt", "jsp/ta/ta71.txt",
        "fjsp/brandimarte/mk01.fjs", "fjsp/brandimarte/mk10.fjs", "fjsp/hurink-vdata/la40.fjs",
    ];

    public string Name => "playouts";

    public string Summary => "[SECONDS] Playouts a second on one core, beside the native baseline";

    public static double Seconds(string[] arguments, double otherwise) =>
        arguments is [var text, ..] ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : otherwise;

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    public void Run(string[] arguments)
    {
        double seconds = Seconds(arguments, 1);
        Console.WriteLine("| Policy | Instance | Playouts/s | Native | Ratio | Mean makespan | Native | Difference | Bytes |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach ((PlayoutPolicy policy, string name) in new[] { (PlayoutPolicy.Eet, "eet"), (PlayoutPolicy.Uniform, "uniform") })
        {
            List<double> ratios = [];
            foreach (string file in Files.Select(NativeBaseline.Benchmark))
            {
                (double rate, double mean) = NativeBaseline.Measure(file, name, seconds);
                var options = new PlayoutOptions { Policy = policy, TimeLimit = TimeSpan.FromSeconds(seconds) };
                PlayoutResult ours = PlayoutRunner.Run(Instance.Load(file), options);
                ratios.Add(ours.PlayoutsPerSecond / rate);
                Console.WriteLine(
                    $"| `{name}` | {Path.GetFileNameWithoutExtension(file)} | {ours.PlayoutsPerSecond:N0} | {rate:N0} "
                    + $"| {ratios[^1]:F1} | {ours.MeanMakespan:F1} | {mean:F1} | {100 * (ours.MeanMakespan / mean - 1):F2}% "
                    + $"| {ours.AllocatedBytes} |");
            }
            Console.WriteLine($"| `{name}` | geometric mean | | | **{GeometricMean(ratios):F1}** | | | | |");
        }
    }
}
