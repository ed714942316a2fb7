using System.Text;

namespace FastKernel.Formats;

/// <summary>
/// Writes a file beside its place, flushes it to the disk and renames it, so that a reader sees the earlier file or the
/// new one and never a part. A link keeps pointing at the new content. Devices and pipes are written directly.
/// Every failure of the file system is an <see cref="InputException"/> that names the path.
/// </summary>
internal static class AtomicFile
{
    private const int BufferBytes = 1 << 16, LongestName = 255;

    public static void Write(string path, Action<Stream> write) => Guard(path, () =>
    {
        FileInfo target = Resolve(path);
        using (FileStream? existing = OpenExisting(target))
        {
            if (existing is not null && (IsDevice(target.FullName) || !existing.CanSeek))
            {
                if (existing.CanSeek) existing.Seek(0, SeekOrigin.End);
                write(existing);
                return;
            }
        }

        string temporary = TemporaryBeside(target);
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, BufferBytes))
            {
                if (target.Exists && !OperatingSystem.IsWindows()) File.SetUnixFileMode(file.SafeFileHandle, target.UnixFileMode);
                write(file);
                file.Flush(flushToDisk: true);
            }
            File.Move(temporary, target.FullName, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    });

    /// <summary>As <see cref="Write"/>, in UTF-8 without a byte-order mark and with line feeds.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream => WriteText(stream, write));

    /// <summary>
    /// Writes text to a stream as <see cref="WriteText(string, Action{TextWriter})"/> does, and leaves it open.
    /// </summary>
    public static void WriteText(Stream stream, Action<TextWriter> write)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), BufferBytes, leaveOpen: true) { NewLine = "\n" };
        write(text);
    }

    /// <summary>Throws what a write to the path would throw, and changes nothing. Call it before a long search.</summary>
    public static void CheckWritable(string path) => Guard(path, () =>
    {
        FileInfo target = Resolve(path);
        if (target.Exists && IsDevice(target.FullName)) return;
        if (Encoding.UTF8.GetByteCount(target.Name) > LongestName) throw new PathTooLongException("the file's name is too long");

        // A named pipe looks like an empty file, and opening it would end the input of its reader.
        if (target.Exists && (target.Length > 0 || target.IsReadOnly)) OpenExisting(target)?.Dispose();
        File.Create(TemporaryBeside(target), 1, FileOptions.DeleteOnClose).Dispose();
    });

    private static FileInfo Resolve(string path)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException("cannot write: this is a folder", path);
        var file = new FileInfo(path);
        return IsDevice(file.FullName) || file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(true)!.FullName);
    }

    private static bool IsDevice(string fullPath) =>
        fullPath.StartsWith("/proc/", StringComparison.Ordinal)
        || (fullPath.StartsWith("/dev/", StringComparison.Ordinal)
            && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal));

    /// <summary>A rename would replace a read-only file too, so this asks for the right to write it.</summary>
    private static FileStream? OpenExisting(FileInfo target) =>
        target.Exists ? new FileStream(target.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, BufferBytes) : null;

    private static string TemporaryBeside(FileInfo target) =>
        Path.Join(target.DirectoryName, $".fastkernel-{Guid.NewGuid():N}.tmp");

    private static void Guard(string path, Action action)
    {
        try
        {
            if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
                throw new InputException("the output path is empty or invalid");
            action();
        }
        catch (Exception error) when (Cause(error) is { } cause)
        {
            throw new InputException($"cannot write: {cause}", path, inner: error);
        }
    }

    private static string? Cause(Exception error) => error switch
    {
        DirectoryNotFoundException or FileNotFoundException => "its folder does not exist or takes no files",
        UnauthorizedAccessException => "permission denied",
        IOException => error.Message.Split(" : '")[0],

        // The runtime reports a write past the process's limit on file sizes as an argument out of range.
        ArgumentOutOfRangeException { ParamName: "value" } => "the file is too large for the file system",
        _ => null,
    };
}
