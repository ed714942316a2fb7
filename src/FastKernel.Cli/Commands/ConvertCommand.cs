using System.CommandLine;

namespace FastKernel.Cli.Commands;

/// <summary><c>fastkernel convert</c>.</summary>
internal sealed class ConvertCommand : Subcommand
{
    private readonly InstanceInput input = new();
    private readonly InstanceOutput output = new();
    private readonly Argument<string> file =
        new("OUTPUT") { Description = "The same as --output", Arity = ArgumentArity.ZeroOrOne };

    public ConvertCommand() : base("convert", "Write an instance in another format. It refuses if anything would be lost.")
    {
        Takes(output.Symbols);
        Takes(input.Symbols);
        Takes(file);
    }

    public override string[] Examples =>
    [
        "convert instances/ta01.txt ta01.json",
        "convert instances/ta01.txt --to csv",
    ];

    public override int Run(ParseResult parse, Terminal terminal)
    {
        output.Write(parse, terminal, () => input.Load(parse, terminal), input.Files(parse), parse.Texts(file).FirstOrDefault());
        return ExitCode.Done;
    }
}
