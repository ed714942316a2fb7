namespace FastKernel.Cli.Campaigns;

/// <summary>The names of a campaign's instances. They are paths, since collections use the same file names.</summary>
internal static class InstancePaths
{
    /// <summary>The path without detours, with forward slashes, and relative if it was given so.</summary>
    public static string Name(string path) =>
        (Path.IsPathRooted(path) ? Path.GetFullPath(path) : Path.GetRelativePath(".", path))
            .Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>The files that the arguments stand for: a folder for its instance files, a wildcard for its matches.</summary>
    public static IEnumerable<string> Expand(IEnumerable<string> arguments) =>
        arguments.SelectMany(FilesOf).DistinctBy(Path.GetFullPath).Select(Name);

    /// <summary>How many of their last components two paths have in common.</summary>
    public static int SharedEnding(string a, string b) =>
        Enumerable.Reverse(a.Split('/')).Zip(Enumerable.Reverse(b.Split('/'))).TakeWhile(pair => pair.First == pair.Second)
            .Count();

    /// <summary>Each name without the leading folders that all have in common, but with at least its own folder.</summary>
    public static Dictionary<string, string> Shortened(IEnumerable<string> names)
    {
        string[][] paths = [.. names.Distinct().Select(name => name.Split('/'))];
        int common = 0;
        while (paths.All(path => common + 2 < path.Length && path[common] == paths[0][common])) common++;
        return paths.ToDictionary(path => string.Join('/', path), path => string.Join('/', path[common..]));
    }

    private static string[] FilesOf(string argument)
    {
        if (Directory.Exists(argument))
        {
            string[] all = Directory.GetFiles(argument, "*", SearchOption.AllDirectories);
            return Sorted(all.Where(file => Path.GetExtension(file) is ".txt" or ".fjs"))
                ?? throw new InputException("the folder has no .txt or .fjs file", argument);
        }

        // The shells of Windows leave wildcards to the program.
        string folder = Path.GetDirectoryName(argument) is { Length: > 0 } parent ? parent : ".";
        string pattern = Path.GetFileName(argument);
        if (File.Exists(argument) || !pattern.AsSpan().ContainsAny('*', '?') || !Directory.Exists(folder)) return [argument];
        return Sorted(Directory.GetFiles(folder, pattern)) ?? throw new InputException("no file matches", argument);
    }

    private static string[]? Sorted(IEnumerable<string> files) =>
        files.Order(StringComparer.Ordinal).ToArray() is [_, ..] sorted ? sorted : null;
}
