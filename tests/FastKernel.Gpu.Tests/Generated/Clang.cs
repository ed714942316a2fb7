using System.Diagnostics;

namespace FastKernel.Gpu.Tests.Generated;

/// <summary>The compiler of OpenCL C.</summary>
internal static class Clang
{
    private static readonly string? Program = (
        from name in new[] { "clang-15", "clang" }
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public static bool IsPresent => Program is not null && OperatingSystem.IsLinux();

    public static void Require() => Folders.Require(IsPresent, "clang on Linux");

    /// <summary>Fails the test with the compiler's messages if it does not succeed.</summary>
    public static void Run(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(Program!, arguments) { WorkingDirectory = folder, RedirectStandardError = true };
        using Process clang = Process.Start(start)!;
        string messages = clang.StandardError.ReadToEnd();
        clang.WaitForExit();
        Assert.True(clang.ExitCode == 0, messages);
    }
}
