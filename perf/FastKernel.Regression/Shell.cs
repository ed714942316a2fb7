using System.Diagnostics;

namespace FastKernel.Regression;

/// <summary>The two commits could not be compared.</summary>
internal sealed class ComparisonException(string message) : Exception(message);

/// <summary>Runs programs, and ends the running ones at Ctrl-C so that the scratch folders can be removed.</summary>
internal sealed class Shell(CancellationToken cancellation)
{
    /// <summary>Returns what the program printed; a failure throws with that text.</summary>
    public string Run(string folder, string program, params string[] arguments) => Run(folder, program, arguments, pinned: false);

    /// <summary>
    /// As <see cref="Run(string, string, string[])"/>, always on the same processor where the system allows it. Programs that
    /// share it take turns every few milliseconds, so whatever slows the machine slows them alike.
    /// </summary>
    public string RunOnOneProcessor(string folder, string program, params string[] arguments) =>
        Run(folder, program, arguments, pinned: true);

    private string Run(string folder, string program, string[] arguments, bool pinned)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true };

        // A runtime that counts one processor waits ten times as long before it optimises a method.
        if (pinned) start.Environment["DOTNET_PROCESSOR_COUNT"] = "2";
        using Process process = Process.Start(start)!;
        if (pinned && (OperatingSystem.IsLinux() || OperatingSystem.IsWindows()))
            process.ProcessorAffinity &= -process.ProcessorAffinity;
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
