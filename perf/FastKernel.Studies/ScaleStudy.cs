using System.Diagnostics;

namespace FastKernel.Studies;

/// <summary>
/// Each size runs in a process of its own, so that the peak memory is that size's, generation and verification included.
/// </summary>
internal sealed class ScaleStudy : IStudy
{
    private static readonly string[] Cases =
    [
        "50 20 None", "100 100 None", "1000 100 None", "10000 100 None", "1000 1000 None", "10000 100 Flexible",
        "../shared/formats/reentrant-10000-operations.txt",
    ];

    public string Name => "scale";

    public string Summary => "time, gap and memory of auto from a thousand to a million operations, with a limit of 10 s";

    public void Run(string[] arguments)
    {
        if (arguments.Length > 0)
        {
            Solve(arguments);
            return;
        }
        NativeBaseline.PrintCoreSpeed();
        Console.WriteLine(
            "\n| Shop | Operations | First schedule | Stopped at | Above our bound | Peak memory |\n|---|--:|--:|--:|--:|--:|");
        foreach (string shop in Cases) Console.Write(NativeBaseline.Output(Environment.ProcessPath!, [Name, .. shop.Split(' ')]));
    }

    private static void Solve(string[] arguments)
    {
        (string label, Instance shop) = arguments is [string jobs, string machines, string features]
            ? ($"{jobs}x{machines} {features.Replace("None", "fixed").ToLowerInvariant()}",
                InstanceGenerator.Generate(new ShopRecipe(int.Parse(jobs, provider: null), int.Parse(machines, provider: null),
                    Enum.Parse<ShopFeatures>(features))))
            : (Path.GetFileName(arguments[0]), Instance.Load(arguments[0]));
        SolveResult result = Solver.Solve(shop, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(10), Threads = 2 });
        if (Verifier.Verify(result.Schedule) is [Violation violation, ..]) throw new InvalidOperationException(violation.Message);
        Console.WriteLine($"| {label} | {shop.OperationCount:N0} | {result.Trace[0].Elapsed.TotalSeconds:F2} s | "
            + $"{result.Elapsed.TotalSeconds:F2} s "
            + $"| {100 * result.Gap:F2}% | {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB |");
    }
}
