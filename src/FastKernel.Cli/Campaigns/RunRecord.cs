using System.Text.Json.Serialization;

namespace FastKernel.Cli.Campaigns;

/// <summary>What makes a run the same run, however often a campaign is resumed.</summary>
internal readonly record struct RunKey(string Instance, double? LearningEffect, string Algorithm, long Seed);

/// <summary>All that bears on a run's result besides its key.</summary>
/// <param name="Threads">The threads of one run.</param>
/// <param name="Device">The value of <c>--device</c>.</param>
/// <param name="Set">Every setting of the algorithm, so that a changed default also shows.</param>
/// <param name="TimeLimitSeconds">The time limit, if any.</param>
/// <param name="Iterations">The iteration limit, if any.</param>
/// <param name="Weights">The fingerprint of the weights file, if the algorithm was given one.</param>
internal sealed record RunSettings(
    int Threads, string Device, Dictionary<string, string> Set,
    double? TimeLimitSeconds = null, long? Iterations = null, string? Weights = null)
{
    /// <summary>The limits in words. Runs can be compared only if these are the same.</summary>
    [JsonIgnore]
    public string Budget => string.Join(", ", new[]
    {
        TimeLimitSeconds is { } seconds ? seconds < 1 ? $"{seconds * 1000:0.####} ms" : $"{seconds} s" : null,
        Iterations is { } iterations ? Display.Count(iterations, "iteration") : null,
        TimeLimitSeconds is null && Iterations is null ? "the default limit" : null,
        Display.Count(Threads, "thread"),
        Device == "cpu" ? null : $"device {Device}",
    }.OfType<string>());

    /// <summary>The first way in which the algorithm was set differently, in words; null if there is none.</summary>
    public string? DifferenceFrom(RunSettings other)
    {
        foreach (string key in Set.Keys.Union(other.Set.Keys))
        {
            string ours = Set.GetValueOrDefault(key, "(none)"), theirs = other.Set.GetValueOrDefault(key, "(none)");
            if (ours != theirs) return $"{key}={ours}, not {key}={theirs}";
        }
        return Weights != other.Weights ? "other weights" : null;
    }
}

/// <summary>One verified run: a line of a campaign's <c>.jsonl</c> file. docs/campaigns.md describes the fields.</summary>
internal sealed record RunRecord
{
    public const int CurrentVersion = 1;

    public required int Version { get; init; }

    public required string Instance { get; init; }

    public double? LearningEffect { get; init; }

    public required string Algorithm { get; init; }

    public required long Seed { get; init; }

    public required RunSettings Settings { get; init; }

    public required int Makespan { get; init; }

    public required int LowerBound { get; init; }

    public required string Status { get; init; }

    public required double ElapsedSeconds { get; init; }

    public required long Iterations { get; init; }

    public double IterationsPerSecond => ElapsedSeconds > 0 ? Math.Round(Iterations / ElapsedSeconds, 1) : 0;

    public Dictionary<string, double>? Statistics { get; init; }

    public string[]? Notes { get; init; }

    /// <summary>Pairs of seconds and makespan.</summary>
    public required double[][] Trace { get; init; }

    /// <summary>The schedule's file within the campaign's folder, if it was kept.</summary>
    public string? Schedule { get; init; }

    public required string Fingerprint { get; init; }

    public required Hardware Hardware { get; init; }

    public required string Build { get; init; }

    [JsonIgnore]
    public RunKey Key => new(Instance, LearningEffect, Algorithm, Seed);

    /// <summary>What the JSON reader cannot check by the types alone.</summary>
    [JsonIgnore]
    public bool IsWellFormed =>
        Version == CurrentVersion && Instance.Length > 0 && !Instance.Contains('\0')
        && Trace.Length > 0 && Trace.All(step => step is [_, _]);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RunRecord))]
internal sealed partial class RecordJson : JsonSerializerContext;
