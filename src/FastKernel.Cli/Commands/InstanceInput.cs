using System.CommandLine;
using FastKernel.Formats;

namespace FastKernel.Cli.Commands;

/// <summary>The argument and the options by which a command is given its instance.</summary>
internal sealed class InstanceInput
{
    private readonly Argument<string> file =
        Flags.File("INSTANCE", "The instance: JSON, a CSV routing table or a benchmark layout; '-' reads standard input");

    private readonly Option<string> format =
        Flags.Value("--format", "NAME", $"The instance's format, if not detected: {string.Join(", ", FormatNames.All)}");
    private readonly Option<string> setups =
        Flags.Value("--setups", "FILE", "A CSV table of setups: machine, from, to, duration");
    private readonly Option<string> downtime = Flags.Value("--downtime", "FILE", "A CSV table of downtime: machine, from, to");

    public Option<string> LearningEffect { get; } =
        Flags.Value("--learning-effect", "ALPHA",
            "A machine's r-th operation takes 1/r^ALPHA of its duration; times are then in hundredths");

    public Symbol[] Symbols => [file, format, setups, downtime];

    public string Path(ParseResult parse) => parse.Text(file);

    /// <summary>The files that are read, which no output may replace.</summary>
    public string?[] Files(ParseResult parse) =>
        [Path(parse), Path(parse).Split('#')[0], parse.Text(setups), parse.Text(downtime)];

    public Instance Load(ParseResult parse, Terminal terminal)
    {
        double? rate = parse.Number(LearningEffect);
        var options = new LoadOptions
        {
            Format = parse.Text(format) is { } name ? FormatNames.Parse(name) : null,
            SetupTable = parse.Text(setups),
            DowntimeTable = parse.Text(downtime),
        };
        string path = Path(parse);
        return WithLearning(path == "-" ? FromInput(terminal, options) : Instance.Load(path, options), rate, path);
    }

    public static Instance WithLearning(Instance shop, double? rate, string path)
    {
        try
        {
            return rate is null ? shop : shop.WithLearningEffect(rate.Value);
        }
        catch (InputException error)
        {
            throw new InputException(error.Cause, path, null, error);
        }
    }

    /// <summary>Throws, with the file's name, if the algorithm cannot honour the instance.</summary>
    public static void CheckSupports(Algorithm algorithm, Instance shop, string path)
    {
        try
        {
            algorithm.CheckSupports(shop);
        }
        catch (InputException error)
        {
            throw new InputException(error.Cause, path, null, error);
        }
    }

    private static Instance FromInput(Terminal terminal, LoadOptions options)
    {
        if ((options.SetupTable ?? options.DowntimeTable) is not null)
            throw new InputException("--setups and --downtime need the instance in a file, not on standard input");
        using var content = new MemoryStream();
        terminal.OpenInput().CopyTo(content);
        try
        {
            return Instance.FromBytes(content.GetBuffer().AsMemory(0, (int)content.Length), options.Format);
        }
        catch (InputException error)
        {
            throw new InputException(error.Cause, "standard input", error.Line, error);
        }
    }
}
