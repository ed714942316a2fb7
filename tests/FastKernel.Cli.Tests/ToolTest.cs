using System.Text;
using System.Text.Json.Nodes;

namespace FastKernel.Cli.Tests;

/// <summary>What a command printed, and its exit status.</summary>
public sealed record Outcome(int Status, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Succeeded().Out)!;

    public Outcome Succeeded()
    {
        Assert.True(Status == 0 && Error == "", $"exit {Status}: {Error}");
        return this;
    }

    /// <summary>Exit 2, nothing on standard output, and one line on standard error that has all these parts.</summary>
    public void Refused(params string[] parts)
    {
        Assert.Equal((2, ""), (Status, Out));
        Assert.Single(Error.TrimEnd().Split('\n'));
        foreach (string part in parts) Assert.Contains(part, Error);
    }
}

/// <summary>Runs commands in this process, with a folder of the test's own.</summary>
public abstract class ToolTest : IDisposable
{
    /// <summary>Two jobs cross on two machines. Machine 1 has 6 to do and need never wait, so the optimum is 6.</summary>
    protected const string TwoByTwo = "2 2\n0 3 1 2\n1 4 0 1\n";

    protected string Folder { get; } = Directory.CreateTempSubdirectory("fastkernel-").FullName;

    protected Dictionary<string, string> Variables { get; } = [];

    protected string Input { get; set; } = "";

    protected CancellationToken Interrupt { get; set; }

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Splits a command line at spaces. "~/x" is in the test's folder, and "instances/x" in the repository.</summary>
    protected string[] Arguments(string line) =>
    [
        .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
            word.StartsWith("~/", StringComparison.Ordinal) ? At(word[2..])
            : word.StartsWith("instances/", StringComparison.Ordinal) ? Folders.Repository(word) : word),
    ];

    protected Outcome Run(string line)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(output, error)
        {
            Variable = Variables.GetValueOrDefault,
            Cancellation = Interrupt,
            OpenInput = () => new MemoryStream(Encoding.UTF8.GetBytes(Input)),
        };
        int status = App.Run(Arguments(line), terminal);
        return new Outcome(status, Encoding.UTF8.GetString(output.ToArray()).ReplaceLineEndings("\n"), error.ToString());
    }

    protected string At(string name) => Path.Combine(Folder, name);

    protected string Read(string name) => File.ReadAllText(At(name));

    protected void Write(string name, string content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllText(At(name), content);
    }

    /// <summary>Every line of a campaign's files, each of which must be whole.</summary>
    protected JsonNode[] Records(string folder = "runs")
    {
        IEnumerable<string> lines = Directory.GetFiles(At(folder), "*.jsonl").Order().SelectMany(File.ReadAllLines);
        return [.. lines.Select(line => JsonNode.Parse(line)!)];
    }

    protected void AssertEachRunOnce(int count)
    {
        JsonNode[] records = Records();
        Assert.Equal(count, records.Length);
        Assert.Distinct(records.Select(run => $"{run["instance"]} {run["learningEffect"]} {run["algorithm"]} {run["seed"]}"));
    }
}
