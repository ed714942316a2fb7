using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernel.Graphs;

/// <summary>What the graph kernel's inner loops use in place of checked indexing and branches.</summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
        Debug.Assert((uint)index < (uint)array.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }

    /// <summary>
    /// The larger of two times. Inside a loop the JIT turns <c>Math.Max</c> into a branch, which mispredicts here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Max(int a, int b)
    {
        int lead = a - b;
        return b + (lead & ~(lead >> 31));
    }
}
