using FastKernel.Gpu.Runtime;

namespace FastKernel.Gpu.Networks;

/// <summary>
/// Message passing and pooling. A thread gathers one column of one row, so there are no atomics, the order of the sum is
/// fixed, and neighbouring threads follow the same links to neighbouring words.
/// </summary>
internal struct AggregateRows : IKernel
{
    /// <summary>The second has a <see cref="DeviceMessages.Source"/> of -1 if there is only one kind.</summary>
    public DeviceMessages First, Second;

    public int Output, Rows, Width, IsMean;
    public FusedActivation Activation;

    public readonly void Execute(KernelMemory memory)
    {
        for (int at = Kernels.Thread; at < Rows * Width; at += Kernels.ThreadCount)
        {
            int row = at / Width, column = at % Width;
            float sum = First.AddTo(0, memory, row, column, Width);
            if (Second.Source >= 0) sum = Second.AddTo(sum, memory, row, column, Width);
            if (IsMean != 0) sum /= memory.Tables[First.Offsets + row + 1] - memory.Tables[First.Offsets + row];
            memory.Values[Output + at] = Activation.Apply(sum);
        }
    }
}

/// <summary>The offset of a tensor in the values, and those of a list of links to its rows in the tables.</summary>
internal readonly record struct DeviceMessages(int Source, int Offsets, int Links)
{
    public float AddTo(float sum, KernelMemory memory, int row, int column, int width)
    {
        for (int link = memory.Tables[Offsets + row], end = memory.Tables[Offsets + row + 1]; link < end; link++)
            sum += memory.Values[Source + memory.Tables[Links + link] * width + column];
        return sum;
    }
}

/// <summary>Packs column 0 of the last tensor, so that one number a candidate goes back to the host.</summary>
internal readonly struct GatherScores(int input, int width, int rows, int output) : IKernel
{
    public void Execute(KernelMemory memory)
    {
        for (int row = Kernels.Thread; row < rows; row += Kernels.ThreadCount)
            memory.Values[output + row] = memory.Values[input + row * width];
    }
}
