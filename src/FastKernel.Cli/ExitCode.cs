namespace FastKernel.Cli;

/// <summary>The exit statuses of the command line.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Violation = 1;
    public const int BadInput = 2;

    /// <summary>A search returned a schedule that does not verify, which is a defect of this program.</summary>
    public const int Defect = 3;

    /// <summary>A campaign was stopped with runs left to do. Shells report an interrupt by this number.</summary>
    public const int Interrupted = 130;
}
