using System.Diagnostics;
using System.Globalization;

namespace FastKernel.Studies;

/// <summary>The published C library, driven by abi_probe.c in a process of its own, beside the managed library.</summary>
internal sealed class CAbiStudy : IStudy
{
    private const string Library = "artifacts/native", Probe = "artifacts/abi_probe";
    private const int Rounds = 5, Moves = 40_000, StepsOfAllPlayouts = 8_000_000, Cycles = 100_000;

    private static readonly string[] Files = ["jsp/ta/ta01.txt", "jsp/ta/ta41.txt", "fjsp/brandimarte/mk10.fjs"];

    public string Name => "c-abi";

    public string Summary => "[rates|memory] Rates through the C ABI beside the managed ones, and memory over 100,000 cycles";

    public void Run(string[] arguments)
    {
        BuildProbe();
        if (arguments is not ["memory"]) Rates();
        if (arguments is not ["rates"]) Memory();
    }

    /// <summary>Compiles the C side against the published library, and returns its path.</summary>
    public static string BuildProbe()
    {
        if (!File.Exists($"{Library}/libfastkernel.so"))
            throw new FileNotFoundException($"First run: dotnet publish src/FastKernel.Native -o {Library}");
        NativeBaseline.Output(
            "cc", "-O2", "perf/FastKernel.Studies/abi_probe.c", $"-I{Library}/include", $"-L{Library}", "-lfastkernel",
            $"-Wl,-rpath,{Path.GetFullPath(Library)}", "-o", Probe);
        return Probe;
    }

    /// <summary>
    /// Both sides do the same seeded work, in turns. Interference only slows, so each counts with its best round.
    /// </summary>
    private static void Rates()
    {
        Console.WriteLine("| Instance | `eet` playouts/s, C | Managed | Ratio | Moves/s, C | Managed | Ratio |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (string file in Files.Select(NativeBaseline.Benchmark))
        {
            Instance shop = Instance.Load(file);
            var sampling = new PlayoutOptions { Count = StepsOfAllPlayouts / shop.OptionCount };
            var search = new SolveOptions { Iterations = Moves, Threads = 1 };
            double[] native = [0, 0], managed = [0, 0];
            for (int round = 0; round < Rounds; round++)
            {
                string printed = NativeBaseline.Output(Probe, "rates", file, $"{sampling.Count}", $"{Moves}");
                native = [.. native.Zip(Numbers(printed), Math.Max)];
                managed[0] = Math.Max(managed[0], Rate(() => PlayoutRunner.Run(shop, sampling).Count));
                managed[1] = Math.Max(managed[1], Rate(() => Solver.Solve(shop, search).Iterations));
            }
            IEnumerable<string> cells = native.Zip(managed, (c, ours) => $"{c:N0} | {ours:N0} | {c / ours:F2}");
            Console.WriteLine($"| {Path.GetFileNameWithoutExtension(file)} | {string.Join(" | ", cells)} |");
        }
        Console.WriteLine();
    }

    private static void Memory()
    {
        double[][] samples =
            [.. Numbers(NativeBaseline.Output(Probe, "cycles", "instances/examples/workshop.txt", $"{Cycles}")).Chunk(2)];
        Console.WriteLine($"| Cycles | {string.Join(" | ", samples.Select(sample => $"{sample[0]:N0}"))} |");
        Console.WriteLine($"|---|{string.Concat(samples.Select(_ => "--:|"))}");
        Console.WriteLine($"| Resident memory, MB | {string.Join(" | ", samples.Select(sample => $"{sample[1] / 1024:F1}"))} |");
    }

    private static double Rate(Func<long> work)
    {
        long began = Stopwatch.GetTimestamp();
        return work() / Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private static IEnumerable<double> Numbers(string text) =>
        text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture));
}
