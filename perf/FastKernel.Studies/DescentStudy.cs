using System.Globalization;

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
        Instance shop = Instance.Load(NativeBaseline.Benchmark("dag/large/YFJS17.txt")).WithLearningEffect(0.2);
        var options = new SolveOptions { Algorithm = Algorithms.Descent, Threads = 1 };
        SolveResult first = Solver.Solve(shop, options);
        if (arguments is ["once"])
        {
            Console.WriteLine(first.Elapsed.TotalSeconds.ToString(CultureInfo.InvariantCulture));
            return;
        }

        double authors = AuthorsSeconds / NativeBaseline.PrintCoreSpeed();
        double warm = Median(WarmRuns, () => Solver.Solve(shop, options).Elapsed.TotalSeconds);
        double cold = Median(ColdRuns, SecondsInNewProcess);
        Console.WriteLine(
            $"The descent ends at {first.Makespan} after {first.Iterations} iterations. Times are medians of the whole solve.\n");
        Console.WriteLine("| Program | Time (ms) | Times as fast | Target |");
        Console.WriteLine("|---|--:|--:|--:|");
        Console.WriteLine($"| The authors' C++, scaled to this core | {1000 * authors:N0} | 1 | |");
        Console.WriteLine($"| `descent`, warm | {1000 * warm:F1} | {authors / warm:F0} | 100 |");
        Console.WriteLine($"| `descent`, first solve of a process | {1000 * cold:F1} | {authors / cold:F0} | 30 |");
    }

    private double SecondsInNewProcess() =>
        double.Parse(NativeBaseline.Output(Environment.ProcessPath!, Name, "once"), CultureInfo.InvariantCulture);

    private static double Median(int runs, Func<double> measure) =>
        Enumerable.Range(0, runs).Select(_ => measure()).Order().ElementAt(runs / 2);
}
