using System.Reflection;
using System.Runtime.Loader;

namespace FastKernel.Cli.Tests;

/// <summary>What only a process of its own can show.</summary>
public sealed class ProcessTests : ToolTest
{
    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_ends_the_search_and_the_schedule_is_still_written(string signal)
    {
        Folders.Require(OperatingSystem.IsLinux(), "Linux");

        // A shell starts background jobs with SIGINT ignored, and children inherit that.
        using var solve = new Child(
            ["env", "--default-signal=INT", .. Child.Tool,
                .. Arguments("solve instances/ta41.txt --time-limit 1h --threads 2 -o ~/plan.json")]);
        solve.WaitUntil(() => IsSearching(solve.Id));
        using var kill = new Child(["sh", "-c", $"kill -{signal} {solve.Id}"]);

        Assert.Contains("interrupted", solve.Finish().Succeeded().Out);
        Run("verify instances/ta41.txt ~/plan.json").Succeeded();
    }

    [Fact]
    public void A_refusal_is_one_line_and_status_2()
    {
        using var solve = new Child([.. Child.Tool, "solve", At("missing.txt")]);

        solve.Finish().Refused("missing.txt");
    }

    [Fact]
    public void Neither_ILGPU_nor_the_progress_bar_is_loaded_unless_needed()
    {
        var context = new OwnCopies();
        Assembly tool = context.LoadFromAssemblyPath(typeof(App).Assembly.Location);
        string[] LoadedBy(string line)
        {
            object terminal = Activator.CreateInstance(tool.GetType(typeof(Terminal).FullName!)!, Stream.Null, TextWriter.Null)!;
            Assert.Equal(
                0, tool.GetType(typeof(App).FullName!)!.GetMethod(nameof(App.Run))!.Invoke(null, [Arguments(line), terminal]));
            return [.. context.Assemblies.Select(assembly => assembly.GetName().Name!.Split('.')[0])];
        }

        string[] lines =
            ["solve instances/ta01.txt -a spt --json", "solve instances/ta01.txt -a spt --device auto", "algorithms"];
        Assert.All(lines, line => Assert.Empty(LoadedBy(line).Intersect(["ILGPU", "Spectre"])));
        Assert.Contains("ILGPU", LoadedBy("devices"));
    }

    /// <summary>The solver's second thread has a name, and starts after the signals are caught.</summary>
    private static bool IsSearching(int process)
    {
        try
        {
            return Directory.GetDirectories($"/proc/{process}/task")
                .Any(task => File.ReadAllText($"{task}/comm").StartsWith("FastKernel sear", StringComparison.Ordinal));
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>Loads the tool's assemblies afresh, whatever other tests have loaded.</summary>
    private sealed class OwnCopies : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            Path.Combine(AppContext.BaseDirectory, $"{name.Name}.dll") is var path && File.Exists(path)
                ? LoadFromAssemblyPath(path)
                : null;
    }
}
