using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernel.Playouts;

/// <summary>Where playouts start: after a shared prefix, and then, if any are given, after one move for each lane.</summary>
internal readonly ref struct Opening(ReadOnlySpan<int> prefix, ReadOnlySpan<int> moves = default)
{
    public ReadOnlySpan<int> Prefix { get; } = prefix;

    public ReadOnlySpan<int> Moves { get; } = moves;
}

/// <summary>One thread's workspace for playouts, one in each vector lane. Only its construction allocates.</summary>
internal abstract unsafe class PlayoutKernel
{
    /// <summary>About 20 microseconds of passes over slots.</summary>
    private const int SlotsBetweenClockReads = 16_384;

    private protected readonly PinnedMemory memory = new();

    /// <summary>The chosen options, as <c>[step][lane]</c>.</summary>
    private protected readonly int* chosen;

    private protected readonly Vector<int>* makespans;
    private protected int prefixLength;

    private protected PlayoutKernel(TrackLayout layout)
    {
        Layout = layout;
        chosen = memory.Take<int>((long)layout.Shop.OperationCount * Lanes);
        makespans = memory.Take<Vector<int>>(1);
        StepsBetweenClockReads =
            Math.Max(1, SlotsBetweenClockReads / (layout.SlotCount + 32) / (layout.Shop.HasPlainTiming ? 1 : 4));
    }

    public static int Lanes => Vector<int>.Count;

    public TrackLayout Layout { get; }

    /// <summary>How far the sequences of the last run go: to the end, unless the deadline stopped it.</summary>
    public int Length { get; private protected set; }

    private protected int StepsBetweenClockReads { get; }

    /// <summary>A kernel that draws every candidate with equal probability.</summary>
    public static PlayoutKernel Uniform(TrackLayout layout) =>
        !layout.Shop.HasPlainTiming ? new UniformKernel<TimedDag>(layout)
        : layout.IsDag ? new UniformKernel<PlainDag>(layout)
        : layout.Shop.Has(ShopFeatures.Flexible) ? new UniformKernel<FlexibleChains>(layout)
        : new UniformKernel<FixedChains>(layout);

    /// <summary>Runs a playout in each of the first lanes, with one key from the generator each. False if time ran out.</summary>
    public abstract bool Run(Opening opening, int lanes, ref Rng rng, in Deadline deadline);

    /// <summary>Lists the options that can follow a prefix, and returns their number: at most one for each slot.</summary>
    public abstract int ListCandidates(ReadOnlySpan<int> prefix, Span<int> options);

    public int Makespan(int lane) => (*makespans)[lane];

    /// <summary>Writes a lane's options behind the opening's prefix, which is left as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopySequence(int lane, Span<int> sequence)
    {
        sequence = sequence[..Length];
        for (int step = prefixLength; step < sequence.Length; step++) sequence[step] = chosen[(nint)step * Lanes + lane];
        GC.KeepAlive(this);
    }
}
