using System.Numerics;

namespace FastKernel.Neural.Layers;

/// <summary>A tensor of a weights file, with the place of each of its elements in the network's flat, padded weights.</summary>
/// <param name="Name">Its name in the file.</param>
/// <param name="Shape"><c>[out, in]</c> for a matrix, as PyTorch has it.</param>
/// <param name="Places">For each element in row-major order, its offset in the weights.</param>
/// <param name="Centre">The middle of the range of its initial values.</param>
/// <param name="Spread">Half the size of that range.</param>
internal sealed record Parameter(string Name, int[] Shape, int[] Places, float Centre, float Spread);

/// <summary>
/// An architecture as data: a list of layers over tensors, without the weights' values. Every backend and the
/// backward pass walk this list, so each policy is written down once.
/// </summary>
internal sealed class Network
{
    private static readonly int Lanes = Math.Max(8, Vector<float>.Count);

    public required Tensor[] Tensors { get; init; }

    /// <summary>The tensors that <see cref="GraphBatch.Features"/> fills, in its order.</summary>
    public required Tensor[] Inputs { get; init; }

    /// <summary>The layers from the inputs to the scores. The last one writes <see cref="Scores"/>.</summary>
    public required Layer[] Layers { get; init; }

    /// <summary>The further layers that only training runs. The last one writes a value for each graph.</summary>
    public required Layer[] CriticLayers { get; init; }

    public required Parameter[] Parameters { get; init; }

    public required int WeightCount { get; init; }

    public required int RowSetCount { get; init; }

    public required int LinkListCount { get; init; }

    /// <summary>A row for each candidate, with its score in column 0.</summary>
    public Tensor Scores => Layers[^1].Output;

    public static int Padded(int columns) => (columns + Lanes - 1) / Lanes * Lanes;

    /// <summary>
    /// A buffer number for each tensor, by <see cref="Tensor.Id"/>, such that tensors with one number have the same
    /// shape and are never needed at the same time by <see cref="Layers"/>. Numbers are below the count of tensors.
    /// </summary>
    public int[] ShareBuffers()
    {
        int[] buffers = new int[Tensors.Length], lastRead = new int[Tensors.Length];
        for (int id = 0; id < buffers.Length; id++) buffers[id] = id;
        for (int step = 0; step < Layers.Length; step++)
            foreach (Tensor read in Layers[step].Reads) lastRead[read.Id] = step;

        var free = new List<Tensor>();
        for (int step = 0; step < Layers.Length; step++)
        {
            Tensor output = Layers[step].Output;
            int fit = free.FindLastIndex(tensor => tensor.Rows == output.Rows && tensor.Width == output.Width);
            if (fit >= 0)
            {
                buffers[output.Id] = buffers[free[fit].Id];
                free.RemoveAt(fit);
            }
            foreach (Tensor read in Layers[step].Reads)
                if (lastRead[read.Id] == step) free.Add(read);
        }
        return buffers;
    }

    /// <summary>Weights as PyTorch initialises them.</summary>
    public float[] RandomWeights(Rng random)
    {
        var weights = new float[WeightCount];
        foreach (Parameter parameter in Parameters)
        {
            foreach (int place in parameter.Places)
                weights[place] = parameter.Centre + parameter.Spread * (float)(2 * random.NextDouble() - 1);
        }
        return weights;
    }
}
