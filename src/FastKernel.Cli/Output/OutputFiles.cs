using FastKernel.Formats;

namespace FastKernel.Cli.Output;

/// <summary>Checks the files that a command will write, before it spends any time.</summary>
internal static class OutputFiles
{
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static void CheckExtensions(string[] outputs, params string[] extensions)
    {
        foreach (string output in outputs)
        {
            if (Array.IndexOf(extensions, Extension(output)) < 0)
                throw new InputException(
                    $"the name of an output must end in {Display.Either(extensions)}, which chooses its format", output);
        }
    }

    /// <summary>Throws unless each output can be written and is none of the inputs.</summary>
    public static void Check(string[] outputs, string?[] inputs)
    {
        // The usual file systems of Windows and macOS ignore case.
        StringComparison names = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (string output in outputs)
        {
            AtomicFile.CheckWritable(output);
            if (!File.Exists(output)) continue;
            foreach (string? input in inputs)
            {
                if (File.Exists(input) && RealPath(new FileInfo(input)).Equals(RealPath(new FileInfo(output)), names))
                    throw new InputException(
                        "this is an input of the command and will not be overwritten; choose another output", output);
            }
        }
    }

    /// <summary>The full path with every link on the way resolved.</summary>
    private static string RealPath(FileSystemInfo entry)
    {
        if (entry.Exists && entry.LinkTarget is not null) entry = entry.ResolveLinkTarget(returnFinalTarget: true)!;
        return Path.GetDirectoryName(entry.FullName) is { } parent
            ? Path.Join(RealPath(new DirectoryInfo(parent)), entry.Name)
            : entry.FullName;
    }
}
