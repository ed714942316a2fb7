namespace FastKernel.Graphs;

/// <summary>Heads and tails are mirror images, so what is written for one direction serves both.</summary>
internal interface IDirection
{
    /// <summary>1 along time, -1 against it.</summary>
    static abstract int Step { get; }

    /// <summary>The job neighbour that a pass in this direction comes from.</summary>
    static abstract int JobLink(ref Node node);

    static abstract int MachineLink(ref Node node);

    /// <summary>The longest path up to and through the node: its end going forward, its tail going backward.</summary>
    static abstract ref int Length(ref Node node);

    static abstract Adjacency Arcs(Instance shop);
}

internal readonly struct Forward : IDirection
{
    public static int Step => 1;

    public static int JobLink(ref Node node) => node.JobPrevious;

    public static int MachineLink(ref Node node) => node.MachinePrevious;

    public static ref int Length(ref Node node) => ref node.End;

    public static Adjacency Arcs(Instance shop) => shop.Predecessors;
}

internal readonly struct Backward : IDirection
{
    public static int Step => -1;

    public static int JobLink(ref Node node) => node.JobNext;

    public static int MachineLink(ref Node node) => node.MachineNext;

    public static ref int Length(ref Node node) => ref node.Tail;

    public static Adjacency Arcs(Instance shop) => shop.Successors;
}
