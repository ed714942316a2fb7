using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernel.Graphs;

/// <summary>
/// Candidate moves with their estimated makespans, as parallel arrays. A target that is a handle is the node that the
/// mover passes last on its own machine; a negative one is the complement of the option that it changes to.
/// </summary>
internal sealed class MoveList(int capacity)
{
    /// <summary>The score of a move that is not allowed, and of the padding behind the last one.</summary>
    public const int Never = int.MaxValue;

    private const int Padding = 32;

    public int[] Scores { get; } = new int[capacity + Padding];

    public int[] Movers { get; } = new int[capacity + Padding];

    public int[] Targets { get; } = new int[capacity + Padding];

    public int Count { get; set; }

    public int Capacity => capacity;

    /// <summary>Adds a move, unless the list is full, which only leaves the neighbourhood smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int score, int mover, int target)
    {
        if (Count < capacity) Set(Count++, score, mover, target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, int score, int mover, int target) =>
        (Scores.At(index), Movers.At(index), Targets.At(index)) = (score, mover, target);

    /// <summary>The first move of the lowest score from <paramref name="from"/> on, going round; -1 if none is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Best(int from)
    {
        ref int scores = ref Scores.At(0);
        int count = Count;
        var lowest = new Vector<int>(Never);
        for (int i = 0; i < count; i += Vector<int>.Count) lowest = Vector.Min(lowest, Vector.LoadUnsafe(ref scores, (uint)i));
        int score = Lanes.Min(lowest);
        if (score == Never) return -1;

        var wanted = new Vector<int>(score);
        for (int i = from; ; i = i + Vector<int>.Count < count ? i + Vector<int>.Count : 0)
        {
            int lane = Vector.IndexOfWhereAllBitsSet(Vector.Equals(Vector.LoadUnsafe(ref scores, (uint)i), wanted));
            if (lane >= 0) return i + lane;
        }
    }

    /// <summary>Ends the list, so that <see cref="Best"/> can read whole vectors.</summary>
    public void Close() => new Vector<int>(Never).StoreUnsafe(ref Scores.At(Count));
}
