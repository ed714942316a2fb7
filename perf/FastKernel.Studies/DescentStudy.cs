using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace FastKernel.Studies;

/// <summary>The best-improvement reduced descent on YFJS17 at rate 0.2, beside the time of the authors' C++.</summary>
internal sealed class DescentStudy : IStudy
{
    /// <summary>What the authors' program takes on the reference core.</summary>
    private const double AuthorsSeconds = 4.9;

    private const int WarmRuns = 41, ColdRuns = 7;

    public string Name => "descent";

    public string Summary => "The exact descent under a learning effect, warm and in a cold process, beside the authors' C++";

    public void Run(string[] arguments)
    {
        string file = NativeBaseline.Benchmark("dag/large/YFJS17.txt");
        Instance shop = Instance.Load(file).WithLearningEffect(0.2);
        var options = new SolveOptions { Algorithm = Algorithms.Descent, Threads = 1 };
        SolveResult first = Solver.Solve(shop, options);
        if (arguments is ["once"])
        {
            Console.WriteLine(first.Elapsed.TotalSeconds.ToString(CultureInfo.InvariantCulture));
            return;
        }

        double authors = AuthorsSeconds / NativeBaseline.PrintCoreSpeed();
        string probe = CAbiStudy.BuildProbe(), tool = typeof(Cli.App).Assembly.Location;
        string Tool() =>
            NativeBaseline.Output("dotnet", tool, "solve", file, "-a", "descent", "--learning-effect", "0.2", "--json");
        (string Label, double Seconds)[] rows =
        [
            ("The authors' C++, scaled to this core", authors),
            ("Warm", Median(WarmRuns, () => Solver.Solve(shop, options).Elapsed.TotalSeconds)),
            ("New process, C library: the whole process",
                Median(ColdRuns, () => Wall(() => NativeBaseline.Output(probe, Name, file, "0.2")))),
            ("New process, the tool: the solve", Median(ColdRuns, () => ElapsedSeconds(Tool()))),
            ("New process, the tool: the whole process", Median(ColdRuns, () => Wall(Tool))),
            ("New process, .NET library: the solve", Median(ColdRuns, SecondsInNewProcess)),
        ];
        Console.WriteLine($"The descent ends at {first.Makespan} after {first.Iterations} iterations. Times are medians.\n");
        Console.WriteLine("| Program | Time (ms) | Times as fast |\n|---|--:|--:|");
        foreach ((string label, double seconds) in rows)
            Console.WriteLine($"| {label} | {1000 * seconds:N1} | {authors / seconds:F0} |");
    }

    private static double Wall(Func<string> process)
    {
        long began = Stopwatch.GetTimestamp();
        process();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private static double ElapsedSeconds(string result)
    {
        using var json = JsonDocument.Parse(result);
        return json.RootElement.GetProperty("elapsedSeconds").GetDouble();
    }

    private double SecondsInNewProcess() =>
        double.Parse(NativeBaseline.Output(Environment.ProcessPath!, Name, "once"), CultureInfo.InvariantCulture);

    private static double Median(int runs, Func<double> measure) =>
        Enumerable.Range(0, runs).Select(_ => measure()).Order().ElementAt(runs / 2);
}
