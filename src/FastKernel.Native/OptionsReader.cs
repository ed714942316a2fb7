using FastKernel.Neural;
using static FastKernel.Native.Arguments;

namespace FastKernel.Native;

/// <summary>Turns the option structs of the header into those of the library.</summary>
internal static unsafe class OptionsReader
{
    public static Algorithm[] Catalog => field ??= [.. Algorithms.All, .. NeuralAlgorithms.All];

    private static IEnumerable<string> Names => Catalog.Select(known => known.Name);

    public static FlatSolveOptions SolveDefaults =>
        new() { Threads = new SolveOptions().Threads, Seed = 1, TimeLimitUs = NoLimit, Iterations = NoLimit };

    public static FlatPlayoutOptions PlayoutDefaults =>
        new() { Threads = 1, Seed = 1, TimeLimitUs = NoLimit, Count = NoLimit, Policy = (long)PlayoutPolicy.Eet };

    public static (SolveOptions Options, CancellationToken Cancellation) Read(FlatSolveOptions* pointer)
    {
        FlatSolveOptions flat = pointer is null ? SolveDefaults : Input(pointer, "options");
        var options = new SolveOptions
        {
            Algorithm = AlgorithmOf(flat),
            Threads = flat.Threads,
            TimeLimit = flat.TimeLimitUs == NoLimit ? null : Duration(flat.TimeLimitUs),
            Iterations = flat.Iterations == NoLimit ? null : flat.Iterations,
            Seed = flat.Seed,
            Target = int.CreateSaturating(flat.Target),
            OnImprovement = Callback(flat.OnImprovement, flat.UserData),
        };
        return (options, Handles.Token(flat.Cancellation));
    }

    public static (PlayoutOptions Options, CancellationToken Cancellation) Read(FlatPlayoutOptions* pointer)
    {
        FlatPlayoutOptions flat = pointer is null ? PlayoutDefaults : Input(pointer, "options");
        if (flat.Policy is not ((long)PlayoutPolicy.Uniform or (long)PlayoutPolicy.Eet))
            throw new InputException($"the policy must be FK_POLICY_UNIFORM or FK_POLICY_EET, not {flat.Policy}");
        var options = new PlayoutOptions
        {
            Policy = (PlayoutPolicy)flat.Policy,
            Threads = flat.Threads,
            TimeLimit = flat.TimeLimitUs == NoLimit ? null : Duration(flat.TimeLimitUs),
            Count = flat.Count == NoLimit ? null : flat.Count,
            Seed = flat.Seed,
        };
        return (options, Handles.Token(flat.Cancellation));
    }

    public static Action<Improvement>? Callback(delegate* unmanaged<void*, long, int, int, void> function, void* userData) =>
        function is null ? null : step => function(userData, Microseconds(step.Elapsed), step.Makespan, step.LowerBound);

    private static Algorithm AlgorithmOf(in FlatSolveOptions flat)
    {
        string name = OptionalText(flat.Algorithm, "algorithm") ?? Algorithms.Auto.Name;
        Algorithm algorithm = Array.Find(Catalog, known => known.Name == name)
            ?? throw new InputException($"there is no algorithm '{name}'{Spelling.Suggest(name, Names)}");
        foreach (nint text in Items((nint*)flat.Settings, flat.SettingCount, "settings"))
        {
            string setting = Text((byte*)text, "a setting");
            algorithm = setting.Split('=', 2) is [string key, string value]
                ? algorithm.With(key, value)
                : throw new InputException($"a setting is written key=value, not '{setting}'");
        }
        return OptionalText(flat.Weights, "weights") is { } path ? NeuralAlgorithms.WithWeights(algorithm, path) : algorithm;
    }
}
