using System.Diagnostics;
using System.Text.Json;

namespace FastKernel.Studies;

/// <summary>The C++ playout baseline, compiled on first use. Its rate also says how fast this core is.</summary>
internal static class NativeBaseline
{
    /// <summary>The <c>eet</c> playouts a second on ta01 of the core for which the targets are stated.</summary>
    public const double ReferenceRate = 24_500;

    private static readonly Lazy<string> Program = new(() =>
    {
        string program = Path.Combine(AppContext.BaseDirectory, "native-playout");
        if (!File.Exists(program))
            Output("g++", "-O3", "-march=native", "-ffast-math", "-std=c++17", "../shared/baselines/playout.cpp", "-o", program);
        return program;
    });

    public static string Benchmark(string file) => Path.Combine("..", "shared", "benchmarks", file);

    public static (double PlayoutsPerSecond, double MeanMakespan) Measure(string file, string policy, double seconds)
    {
        using var json = JsonDocument.Parse(Output(Program.Value, file, policy, $"{seconds}"));
        return (json.RootElement.GetProperty("playoutsPerSecond").GetDouble(),
            json.RootElement.GetProperty("meanMakespan").GetDouble());
    }

    /// <summary>Prints this core's rate, and returns how many times as fast as the reference core it is.</summary>
    public static double PrintCoreSpeed()
    {
        double rate = Measure(Benchmark("jsp/ta/ta01.txt"), "eet", 1).PlayoutsPerSecond;
        Console.WriteLine(
            $"Native baseline: {rate:N0} eet playouts a second on ta01, {rate / ReferenceRate:F2} times the reference core.");
        return rate / ReferenceRate;
    }

    /// <summary>Runs a program to its end and returns what it printed.</summary>
    public static string Output(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} ended with status {process.ExitCode}.");
    }
}
