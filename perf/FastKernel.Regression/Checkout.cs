using System.Formats.Tar;
using System.Text.Json.Nodes;

namespace FastKernel.Regression;

/// <summary>One commit in a scratch folder, where its BenchmarkDotNet suite is built and run.</summary>
internal sealed class Checkout : ISuite, IDisposable
{
    private const string Project = "perf/FastKernel.Benchmarks";

    private readonly Shell shell;

    public Checkout(string revision, Shell shell)
    {
        this.shell = shell;
        string repository = shell.Run(".", "git", "rev-parse", "--show-toplevel");
        Name = shell.Run(repository, "git", "rev-parse", "--verify", "--short", "--end-of-options", revision + "^{commit}");
        Folder = Directory.CreateTempSubdirectory("fastkernel-regression-").FullName;
        string archive = Path.Combine(Folder, "commit.tar");
        shell.Run(repository, "git", "archive", "--output", archive, Name);
        TarFile.ExtractToDirectory(archive, Folder, overwriteFiles: false);
    }

    public string Name { get; }

    public string Folder { get; }

    public void Build()
    {
        Console.Error.WriteLine($"Building {Name}");
        shell.Run(
            Folder, "dotnet", "build", Project, "-c", "Release", "-o", "suite", "-p:RunAnalyzers=false", "-nodeReuse:false");
    }

    public string[] List(string[] filters) =>
    [
        .. Suite(["--list", "flat", "--filter", .. filters]).Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => line.StartsWith("FastKernel.", StringComparison.Ordinal))
            .Where(method => !IsOnDevice(method) || filters.Any(IsOnDevice)),
    ];

    /// <summary>
    /// A short job, since the noise that matters lies between processes and not between iterations. An iteration spans many
    /// time slices, and the median leaves out those that ran after the other commit's process had ended.
    /// </summary>
    public Task<Dictionary<string, double>> Measure(string method) => Task.Run(() =>
    {
        string artifacts = Directory.CreateDirectory(Path.Combine(Folder, "runs", Path.GetRandomFileName())).FullName;
        string output = Suite(
        [
            "--inProcess", "--iterationTime", "100", "--warmupCount", "6", "--iterationCount", "10", "--unrollFactor", "1",
            "--exporters", "json", "--artifacts", artifacts, "--filter", method, method + "(*",
        ]);
        var samples = new Dictionary<string, double>();
        foreach (string report in Directory.GetFiles(artifacts, "*.json", SearchOption.AllDirectories))
        {
            foreach (JsonNode? run in JsonNode.Parse(File.ReadAllText(report))!["Benchmarks"]!.AsArray())
            {
                string name = ((string)run!["FullName"]!).Replace("FastKernel.Benchmarks.", "", StringComparison.Ordinal);
                samples[name] = (double?)run["Statistics"]?["Median"]
                    ?? throw new ComparisonException($"{output}\n{name} failed in {Name}");
            }
        }
        return samples.Count > 0 ? samples : throw new ComparisonException($"{output}\nNo benchmark ran in {Name}");
    });

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    /// <summary>Without a GPU these run on the emulator, whose times say nothing, so a filter has to name them.</summary>
    private static bool IsOnDevice(string name) => name.Contains("Device", StringComparison.Ordinal);

    private string Suite(string[] arguments) =>
        shell.RunOnOneProcessor(Folder, "dotnet", ["suite/FastKernel.Benchmarks.dll", .. arguments]);
}
