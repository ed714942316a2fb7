using System.CommandLine;

namespace FastKernel.Cli.Commands;

/// <summary>A command of the tool. It reports bad input by throwing <see cref="InputException"/>.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines, without the tool's name, that end its help.</summary>
    public abstract string[] Examples { get; }

    /// <summary>Does the work, and returns an <see cref="ExitCode"/>.</summary>
    public abstract int Run(ParseResult parse, Terminal terminal);

    protected void Takes(params Symbol[] symbols)
    {
        foreach (Symbol symbol in symbols)
        {
            if (symbol is Option option) Options.Add(option);
            else Arguments.Add((Argument)symbol);
        }
    }
}
