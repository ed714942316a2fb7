using FastKernel.Gpu.Runtime;
using FastKernel.Neural.Layers;
using ILGPU;
using ILGPU.Algorithms;

namespace FastKernel.Gpu.Networks;

/// <summary>
/// How the two kernels of a norm layer share out the work. Each graph's rows are dealt in turn to <see cref="Parts"/> parts,
/// and a thread takes one column of one part, so that even a single graph keeps many threads busy.
/// </summary>
internal struct NormPlan
{
    /// <summary>What is kept for each thread between the kernels: the nodes, their mean and their squared deviations.</summary>
    public const int Moments = 3;

    /// <summary>An offset in the tables.</summary>
    public int GraphOffsets;

    /// <summary>Offsets in the values. The scratch has <see cref="Moments"/> arrays of <see cref="Threads"/> numbers.</summary>
    public int Input, Multiplicity, Scratch;

    public int Graphs, Parts, Width;

    public readonly int Threads => Graphs * Parts * Width;

    /// <summary>A thread reads its own rows, then the moments of all parts, so the root of the rows balances the two.</summary>
    public static int PartsFor(int rows, int graphs) => Math.Max(1, (int)MathF.Sqrt(rows / graphs) / 2);

    public readonly int FirstRow(ArrayView<int> tables, int thread) =>
        tables[GraphOffsets + thread / Width / Parts] + thread / Width % Parts;

    public readonly int EndRow(ArrayView<int> tables, int thread) => tables[GraphOffsets + thread / Width / Parts + 1];
}

/// <summary>The moments of each part, in two passes, since the values may be large and differ little.</summary>
internal readonly struct MeasureParts(NormPlan plan) : IKernel
{
    public void Execute(KernelMemory memory)
    {
        ArrayView<float> values = memory.Values;
        for (int thread = Kernels.Thread; thread < plan.Threads; thread += Kernels.ThreadCount)
        {
            int first = plan.FirstRow(memory.Tables, thread), end = plan.EndRow(memory.Tables, thread);
            int column = plan.Input + thread % plan.Width;
            float nodes = 0, sum = 0, squares = 0;
            for (int row = first; row < end; row += plan.Parts)
            {
                nodes += values[plan.Multiplicity + row];
                sum += values[plan.Multiplicity + row] * values[column + row * plan.Width];
            }
            float mean = nodes > 0 ? sum / nodes : 0;
            for (int row = first; row < end; row += plan.Parts)
            {
                float deviation = values[column + row * plan.Width] - mean;
                squares += values[plan.Multiplicity + row] * deviation * deviation;
            }
            values[plan.Scratch + thread] = nodes;
            values[plan.Scratch + plan.Threads + thread] = mean;
            values[plan.Scratch + 2 * plan.Threads + thread] = squares;
        }
    }
}

/// <summary>Merges the moments of a graph's parts, and writes the thread's own rows, normalised and rectified.</summary>
internal readonly struct NormaliseParts(NormPlan plan, int scale, int shift, int output) : IKernel
{
    public void Execute(KernelMemory memory)
    {
        ArrayView<float> values = memory.Values;
        for (int thread = Kernels.Thread; thread < plan.Threads; thread += Kernels.ThreadCount)
        {
            int column = thread % plan.Width, graphThreads = plan.Parts * plan.Width;
            float nodes = 0, mean = 0, squares = 0;
            int firstPart = plan.Scratch + thread / graphThreads * graphThreads + column;
            for (int at = firstPart; at < firstPart + graphThreads; at += plan.Width)
            {
                float more = values[at];
                if (more == 0) continue;
                float gap = values[at + plan.Threads] - mean, share = more / (nodes + more);
                squares += values[at + 2 * plan.Threads] + gap * gap * nodes * share;
                mean += gap * share;
                nodes += more;
            }

            float factor = memory.Weights[scale + column] / XMath.Sqrt(squares / nodes + NormLayer.Epsilon);
            float offset = memory.Weights[shift + column];
            int first = plan.FirstRow(memory.Tables, thread), end = plan.EndRow(memory.Tables, thread);
            for (int row = first; row < end; row += plan.Parts)
            {
                int at = row * plan.Width + column;
                values[output + at] = XMath.Max((values[plan.Input + at] - mean) * factor + offset, 0);
            }
        }
    }
}
