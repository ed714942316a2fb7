using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastKernel.Graphs;

/// <summary>Longest paths for one set of weights: the scalar twin of <see cref="LanePaths"/>.</summary>
/// <remarks>
/// The values travel in the lowest element of a vector register, only because that has a maximum instruction.
/// </remarks>
internal static class ScalarPaths
{
    /// <summary>Sets the earliest end of each operation of <paramref name="order"/>, from those of its predecessors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Ends(ReadOnlySpan<int> order, ArcTable before, int[] releases, int[] weights, int[] ends)
    {
        ref ArcTable.Row rows = ref before.FirstRow;
        foreach (int operation in order)
        {
            ref ArcTable.Row row = ref Unsafe.Add(ref rows, (uint)operation);
            Vector128<int> start = Vector128.Max(Load(releases, operation), Load(ends, row.Second));
            if (row.More != 0)
                foreach (int other in before.Further(operation)) start = Vector128.Max(start, Load(ends, other));
            start = Vector128.Max(start, Vector128.Max(Load(ends, row.First), Load(ends, row.Machine)));
            ends.At(operation) = (start + Load(weights, operation)).ToScalar();
        }
    }

    /// <summary>Sets each operation's tail, its own weight included, and returns the longest path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Tails(ReadOnlySpan<int> order, ArcTable after, int[] releases, int[] weights, int[] tails)
    {
        ref ArcTable.Row rows = ref after.FirstRow;
        Vector128<int> longest = Vector128<int>.Zero;
        for (int rank = order.Length - 1; rank >= 0; rank--)
        {
            int operation = order[rank];
            ref ArcTable.Row row = ref Unsafe.Add(ref rows, (uint)operation);
            Vector128<int> tail = Load(tails, row.Second);
            if (row.More != 0)
                foreach (int other in after.Further(operation)) tail = Vector128.Max(tail, Load(tails, other));
            tail = Vector128.Max(tail, Vector128.Max(Load(tails, row.First), Load(tails, row.Machine)));
            tail += Load(weights, operation);
            tails.At(operation) = tail.ToScalar();
            longest = Vector128.Max(longest, tail + Load(releases, operation));
        }
        return longest.ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Load(int[] values, int index) => Vector128.CreateScalarUnsafe(values.At(index));
}
