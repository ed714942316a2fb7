using System.Text.Json;
using FastKernel.Formats;

namespace FastKernel.Cli.Campaigns;

/// <summary>
/// The <c>.jsonl</c> files of a campaign. Each process appends whole lines to a file of its own, so a kill can only
/// damage the last line of a file: readers pass over that line, and the next writer cuts it off.
/// </summary>
internal sealed class RunLog : IDisposable
{
    private readonly Lock appending = new();
    private readonly FileStream claim;
    private readonly string path;
    private FileStream? file;

    /// <summary>Claims a share of the folder, and mends the files that this share is responsible for.</summary>
    public RunLog(string folder, Shard shard)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot make this folder: {error.Message}", folder, null, error);
        }
        path = Path.Combine(folder, $"runs-{shard.Rank}.jsonl");
        AtomicFile.CheckWritable(path);
        claim = Claim(folder, shard);
        try
        {
            // An earlier launch may have had more processes; their files fall to the present ones in turn.
            foreach (string other in Directory.GetFiles(folder, "runs-*.jsonl"))
                if (int.TryParse(Path.GetFileNameWithoutExtension(other)["runs-".Length..], out int rank) && shard.Owns(rank))
                    Mend(other);
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    /// <summary>Each run in the folder, once.</summary>
    /// <exception cref="InputException">A line is damaged, or the runs do not belong together.</exception>
    public static List<RunRecord> Read(string folder)
    {
        var runs = new List<RunRecord>();
        var seen = new HashSet<RunKey>();
        var check = new Consistency();
        foreach (string path in Directory.GetFiles(folder, "*.jsonl").Order(StringComparer.Ordinal))
        {
            ReadOnlySpan<byte> text = Content(path);
            text = text[..WholeLength(text)];
            int number = 0;
            foreach (Range line in text.Split((byte)'\n'))
            {
                number++;
                if (text[line].Trim(" \t\r"u8).IsEmpty) continue;
                RunRecord run = Parse(text[line], path, number);
                if (check.Conflict(run) is { } conflict)
                    throw new InputException($"this run does not belong with the earlier ones: {conflict}", path, number);
                if (seen.Add(run.Key)) runs.Add(run);
            }
        }
        return runs;
    }

    public void Append(RunRecord run)
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(run, RecordJson.Default.RunRecord), (byte)'\n'];
        lock (appending)
        {
            file ??= new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            file.Write(line);
        }
    }

    public void Dispose()
    {
        using (claim)
        using (file)
        {
            file?.Flush(flushToDisk: true);
        }
    }

    /// <summary>Holds a lock file, which the system releases even if the process is killed.</summary>
    private static FileStream Claim(string folder, Shard shard)
    {
        string own = Path.Combine(folder, $".rank-{shard.Rank}-of-{shard.Count}.lock");
        FileStream? claim = null;
        try
        {
            claim = new FileStream(own, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);

            // Processes that cut the campaign into another number of shares would repeat our runs.
            foreach (string other in Directory.GetFiles(folder, ".rank-*.lock"))
                if (!other.EndsWith($"-of-{shard.Count}.lock", StringComparison.Ordinal)) Probe(other);
            return claim;
        }
        catch (IOException exception) when (File.Exists(own))
        {
            claim?.Dispose();
            throw new InputException(
                "another 'bench' is working in this folder; wait for it, or choose another --output", folder, null, exception);
        }
    }

    private static void Probe(string lockFile)
    {
        try
        {
            new FileStream(lockFile, FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
        }
        catch (FileNotFoundException)
        {
            // Its process has just ended.
        }
    }

    private static void Mend(string path)
    {
        byte[] text = Content(path);
        int whole = WholeLength(text);
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        stream.SetLength(whole);
        stream.Position = whole;
        if (whole > 0 && text[whole - 1] != '\n') stream.WriteByte((byte)'\n');
    }

    private static byte[] Content(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }

    /// <summary>The length of the text without a half-written last line.</summary>
    private static int WholeLength(ReadOnlySpan<byte> text)
    {
        int last = text.TrimEnd((byte)'\n').LastIndexOf((byte)'\n') + 1;
        try
        {
            var reader = new Utf8JsonReader(text[last..]);
            return reader.Read() && reader.TrySkip() ? text.Length : last;
        }
        catch (JsonException)
        {
            return last;
        }
    }

    private static RunRecord Parse(ReadOnlySpan<byte> line, string path, int number)
    {
        try
        {
            if (VersionOf(line) is > RunRecord.CurrentVersion and int version)
                throw new InputException($"the run is in format version {version}, which needs a newer FastKernel", path, number);
            RunRecord? run = JsonSerializer.Deserialize(line, RecordJson.Default.RunRecord);
            return run is { IsWellFormed: true } ? run : throw new JsonException();
        }
        catch (JsonException exception)
        {
            throw new InputException(
                "this line is not the record of a run; delete it, and 'bench' will do that run again", path, number, exception);
        }
    }

    /// <summary>The version is a record's first field, so it can be read whatever a later format does with the rest.</summary>
    private static int? VersionOf(ReadOnlySpan<byte> line)
    {
        var reader = new Utf8JsonReader(line);
        reader.Read();
        if (!reader.Read() || reader.TokenType != JsonTokenType.PropertyName || !reader.ValueTextEquals("version"u8)) return null;
        return reader.Read() && reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out int version) ? version : null;
    }
}
