namespace FastKernel.MonteCarlo;

/// <summary>The parameters of a search, read once from the algorithm's settings. Those of other methods stay 0.</summary>
internal sealed record MonteCarloSettings
{
    public int Level { get; init; }

    /// <summary>The playouts of a batch.</summary>
    public int Width { get; init; }

    public bool Polish { get; init; }

    /// <summary>The batches of a tree, or the adaptations of one level.</summary>
    public int Rounds { get; init; }

    /// <summary>A level ends when it has found its best makespan again so often; 0 for never.</summary>
    public int Repetitions { get; init; }

    /// <summary>
    /// The change of a logit for a gradient of 1: <c>alpha / tau</c> on the weight, which is divided by tau again.
    /// </summary>
    public float StepSize { get; init; }

    public float Exploration { get; init; }

    public int Nodes { get; init; }
}
