using System.Runtime.CompilerServices;
using FastKernel.Neural.Layers;

namespace FastKernel.Neural.Kernels;

/// <summary>Sums of rows along links, and their gradients.</summary>
internal static unsafe class Aggregation
{
    /// <summary>
    /// Computes an <see cref="AggregateLayer"/>. <paramref name="second"/> is null if it has one kind of message.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(AggregateLayer layer, GraphBatch batch, float* first, float* second, float* output)
    {
        LinkList links = batch.Links[layer.First.Links], more = batch.Links[(layer.Second ?? layer.First).Links];
        (int rows, int width, bool mean) = (links.RowCount, layer.Output.Width, layer.Mean);
        var slope = Quad.All(layer.Slope);
        fixed (int* offsets = links.Offsets, sources = links.Sources, moreOffsets = more.Offsets, moreSources = more.Sources)
        {
            for (int column = 0; column < width; column += Strip.Columns)
            {
                var strip = new Strip(width - column);
                float* to = output + column;
                for (nint row = 0; row < rows; row++, to += width)
                {
                    Quad sum = Sum(default, strip, first + column, width, sources + offsets[row], sources + offsets[row + 1]);
                    if (second is not null)
                        sum = Sum(sum, strip, second + column, width, moreSources + moreOffsets[row],
                            moreSources + moreOffsets[row + 1]);
                    if (mean) sum *= Quad.All(1f / (offsets[row + 1] - offsets[row]));
                    strip.Store(Quad.Max(sum, sum * slope), to);
                }
            }
        }
    }

    /// <summary>Adds each row of the output's gradient to the gradients of its sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(LinkList links, bool mean, int width, float* outputGradient, float* sourceGradient)
    {
        int rows = links.RowCount;
        fixed (int* offsets = links.Offsets, sources = links.Sources)
        {
            for (int column = 0; column < width; column += Strip.Columns)
            {
                var strip = new Strip(width - column);
                float* to = sourceGradient + column;
                for (nint row = 0; row < rows; row++)
                {
                    Quad gradient = strip.Load(outputGradient + row * width + column);
                    if (mean) gradient *= Quad.All(1f / (offsets[row + 1] - offsets[row]));
                    for (int* link = sources + offsets[row], end = sources + offsets[row + 1]; link < end; link++)
                        strip.Add(gradient, to + (nint)(*link) * width);
                }
            }
        }
    }

    /// <summary>Adds all rows of a matrix to one row: the gradient of a bias.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRows(float* matrix, int rows, int width, float* total)
    {
        for (int column = 0; column < width; column += Strip.Columns)
        {
            var strip = new Strip(width - column);
            Quad sum = default;
            for (nint row = 0; row < rows; row++) sum += strip.Load(matrix + row * width + column);
            strip.Add(sum, total + column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Sum(Quad sum, Strip strip, float* matrix, nint width, int* link, int* end)
    {
        for (; link < end; link++) sum += strip.Load(matrix + *link * width);
        return sum;
    }
}
