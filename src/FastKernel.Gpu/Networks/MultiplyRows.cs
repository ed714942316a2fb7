using FastKernel.Gpu.Runtime;
using ILGPU;

namespace FastKernel.Gpu.Networks;

/// <summary>
/// A dense layer. A thread keeps a tile of 4 by 4 outputs in registers, so 8 loads feed 16 multiply-adds. Its columns are a
/// quarter of the width apart, so that neighbouring threads load and store neighbouring words, and share their inputs.
/// </summary>
internal struct MultiplyRows : IKernel
{
    /// <summary>The side of a tile. Widths are multiples of it.</summary>
    public const int Tile = 4;

    /// <summary>Offsets in the values; <see cref="Addend"/> is -1 if there is none.</summary>
    public int Input, Addend, Output;

    /// <summary>Offsets in the weights; <see cref="Bias"/> is -1 if there is none.</summary>
    public int Matrix, Bias;

    public int Rows, InputWidth, Width;
    public FusedActivation Activation;

    public readonly int Tiles => (Rows + Tile - 1) / Tile * Gap;

    private readonly int Gap => Width / Tile;

    public readonly void Execute(KernelMemory memory)
    {
        ArrayView<float> values = memory.Values;
        for (int tile = Kernels.Thread; tile < Tiles; tile += Kernels.ThreadCount)
        {
            int row = tile / Gap * Tile, column = tile % Gap;
            Four sum0 = Bias < 0 ? default : Load(memory.Weights, Bias + column), sum1 = sum0, sum2 = sum0, sum3 = sum0;
            int in0 = InputRow(row), in1 = InputRow(row + 1), in2 = InputRow(row + 2), in3 = InputRow(row + 3);
            for (int k = 0; k < InputWidth; k++)
            {
                Four weights = Load(memory.Weights, Matrix + k * Width + column);
                sum0 = sum0.Add(weights, values[in0 + k]);
                sum1 = sum1.Add(weights, values[in1 + k]);
                sum2 = sum2.Add(weights, values[in2 + k]);
                sum3 = sum3.Add(weights, values[in3 + k]);
            }
            Store(values, row, column, sum0);
            Store(values, row + 1, column, sum1);
            Store(values, row + 2, column, sum2);
            Store(values, row + 3, column, sum3);
        }
    }

    /// <summary>A tile that overhangs computes the last row again, which keeps the inner loop free of branches.</summary>
    private readonly int InputRow(int row) => Input + Math.Min(row, Rows - 1) * InputWidth;

    private readonly Four Load(ArrayView<float> from, int at) =>
        new(from[at], from[at + Gap], from[at + 2 * Gap], from[at + 3 * Gap]);

    private readonly void Store(ArrayView<float> values, int row, int column, Four sum)
    {
        if (row >= Rows) return;
        int at = row * Width + column;
        if (Addend >= 0) sum = sum.Add(Load(values, Addend + at), 1);
        values[Output + at] = Activation.Apply(sum.A);
        values[Output + at + Gap] = Activation.Apply(sum.B);
        values[Output + at + 2 * Gap] = Activation.Apply(sum.C);
        values[Output + at + 3 * Gap] = Activation.Apply(sum.D);
    }

    private readonly record struct Four(float A, float B, float C, float D)
    {
        public Four Add(Four x, float factor) => new(A + x.A * factor, B + x.B * factor, C + x.C * factor, D + x.D * factor);
    }
}
