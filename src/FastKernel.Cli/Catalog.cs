using FastKernel.Neural;

namespace FastKernel.Cli;

/// <summary>Finds algorithms by name, in all packages.</summary>
internal static class Catalog
{
    public static IReadOnlyList<Algorithm> All => [.. Algorithms.All, .. NeuralAlgorithms.All];

    public static Algorithm Find(string name)
    {
        // The core comes first, so that the networks are loaded only when they are asked for.
        if ((Named(Algorithms.All, name) ?? Named(All, name)) is { } algorithm) return algorithm;
        string suggestion = Spelling.Suggest(name, All.Select(known => known.Name));
        throw new InputException($"there is no algorithm '{name}'{suggestion} (see 'fastkernel algorithms')");
    }

    public static bool HasWeights(this Algorithm algorithm) => Named(Algorithms.All, algorithm.Name) is null;

    public static Algorithm WithWeights(this Algorithm algorithm, string path) => NeuralAlgorithms.WithWeights(algorithm, path);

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

    private static Algorithm? Named(IReadOnlyList<Algorithm> algorithms, string name) =>
        algorithms.FirstOrDefault(algorithm => algorithm.Name == name);
}
