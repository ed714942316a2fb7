using System.Diagnostics;

namespace FastKernel.Regression;

/// <summary>The two commits could not be compared.</summary>
internal sealed class ComparisonException(string message) : Exception(message);

/// <summary>Runs programs, and ends the running one at Ctrl-C so that the scratch folders can be removed.</summary>
internal sealed class Shell(CancellationToken cancellation)
{
    /// <summary>Returns what the program printed; a failure throws with that text.</summary>
    public string Run(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        using CancellationTokenRegistration stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode == 0
            ? output.Trim()
            : throw new ComparisonException(
                $"{output}'{program} {string.Join(' ', arguments)}' ended with status {process.ExitCode}");
    }
}
