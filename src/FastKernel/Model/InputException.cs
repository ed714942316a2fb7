namespace FastKernel;

/// <summary>An instance, schedule, file or option is invalid. The message names the place and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string cause, string? file = null, int? line = null, Exception? inner = null)
        : base(Describe(cause, file, line), inner)
    {
        Cause = cause;
        File = file;
        Line = line;
    }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    /// <summary>The file at fault, if the input came from one.</summary>
    public string? File { get; }

    /// <summary>The line at fault, counted from 1, if it is known.</summary>
    public int? Line { get; }

    /// <summary>The operation at fault, from which a reader finds the line of an error that only Build can see.</summary>
    internal int? Operation { get; init; }

    private static string Describe(string cause, string? file, int? line) => (file, line) switch
    {
        (null, null) => cause,
        (null, _) => $"line {line}: {cause}",
        (_, null) => $"{file}: {cause}",
        _ => $"{file}, line {line}: {cause}",
    };
}
