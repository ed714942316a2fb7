using System.Runtime.InteropServices;

namespace FastKernel.Neural.Kernels;

/// <summary>
/// Floats that start on a cache line and never move. The pointer is good while this object lives and has not grown.
/// </summary>
internal sealed unsafe class AlignedFloats
{
    private const int LineBytes = 64;

    private float[] storage = [];
    private int capacity;

    public float* Start { get; private set; }

    /// <summary>Makes room for so many floats. Growing loses the content.</summary>
    public Span<float> Reserve(int count)
    {
        if (count > capacity)
        {
            capacity = Math.Max(count, capacity + capacity / 2);
            storage = GC.AllocateUninitializedArray<float>(capacity + LineBytes / sizeof(float), pinned: true);
            Start = (float*)((Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) + LineBytes - 1) & -LineBytes);
        }
        return new Span<float>(Start, count);
    }
}
