namespace FastKernel.Cli;

/// <summary>Finds algorithms by name, in all packages.</summary>
internal static class Catalog
{
    public static IReadOnlyList<Algorithm> All => Algorithms.All;

    public static Algorithm Find(string name)
    {
        foreach (Algorithm algorithm in All)
            if (algorithm.Name == name) return algorithm;
        string suggestion = Spelling.Suggest(name, All.Select(known => known.Name));
        throw new InputException($"there is no algorithm '{name}'{suggestion} (see 'fastkernel algorithms')");
    }

    /// <summary>Splits KEY=VALUE.</summary>
    public static (string Key, string Value) Setting(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, string value]
            ? (key, value)
            : throw new InputException($"a setting is written KEY=VALUE, not '{text}'");

    public static Algorithm With(this Algorithm algorithm, IEnumerable<string> settings)
    {
        foreach (string setting in settings)
        {
            (string key, string value) = Setting(setting);
            algorithm = algorithm.With(key, value);
        }
        return algorithm;
    }
}
