namespace FastKernel.Graphs;

/// <summary>What a graph's passes must handle. It is a type argument, so a plain job shop compiles without the rest.</summary>
internal interface IGraphKind
{
    /// <summary>Whether a job link can be <see cref="Node.Many"/>.</summary>
    static abstract bool HasJoins { get; }

    /// <summary>Whether there are setups, downtime or a learning effect.</summary>
    static abstract bool IsTimed { get; }
}

internal readonly struct ChainGraph : IGraphKind
{
    public static bool HasJoins => false;

    public static bool IsTimed => false;
}

internal readonly struct DagGraph : IGraphKind
{
    public static bool HasJoins => true;

    public static bool IsTimed => false;
}

/// <summary>The general case, which is right for every instance.</summary>
internal readonly struct TimedGraph : IGraphKind
{
    public static bool HasJoins => true;

    public static bool IsTimed => true;
}
