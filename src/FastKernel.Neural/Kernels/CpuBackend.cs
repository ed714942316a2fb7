using System.Runtime.CompilerServices;
using FastKernel.Neural.Layers;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace FastKernel.Neural.Kernels;

/// <summary>Runs a network on the processor's vector units.</summary>
internal sealed unsafe class CpuBackend : INetworkBackend
{
    /// <summary>A layer with fewer outputs than this takes microseconds, and is not worth a look at the clock.</summary>
    private const int OutputsPerClockRead = 1 << 15;

    private readonly PackedWeights weights;
    private readonly Network network;
    private readonly AlignedFloats[] buffers;

    /// <summary>With <paramref name="keepsTensors"/> no two tensors share a buffer, as a backward pass needs.</summary>
    public CpuBackend(PackedWeights weights, bool keepsTensors = false)
    {
        (this.weights, network) = (weights, weights.Network);
        AlignedFloats[] own = Array.ConvertAll(network.Tensors, _ => new AlignedFloats());
        buffers = keepsTensors ? own : Array.ConvertAll(network.ShareBuffers(), buffer => own[buffer]);
    }

    /// <summary>Enough to fill the multiply's tiles when graphs are small, and few enough to stay in the L2 cache.</summary>
    public int BatchOperations => 512;

    public float* this[Tensor tensor] => buffers[tensor.Id].Start;

    public bool Score(GraphBatch batch, Span<float> scores, in Deadline deadline)
    {
        for (int i = 0; i < network.Inputs.Length; i++)
        {
            Tensor input = network.Inputs[i];
            int length = batch.Rows[input.Rows].Count * input.Width;
            batch.Features[i].AsSpan(0, length).CopyTo(buffers[input.Id].Reserve(length));
        }
        return Run(network.Layers, batch, scores, deadline);
    }

    /// <summary>The critic's value of each graph. It follows <see cref="Score"/> on a backend that keeps its tensors.</summary>
    public void Value(GraphBatch batch, Span<float> values) => Run(network.CriticLayers, batch, values, Deadline.Never);

    public void Dispose()
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Run(Layer[] layers, GraphBatch batch, Span<float> results, in Deadline deadline)
    {
        foreach (Layer layer in layers)
        {
            RowSet rows = batch.Rows[layer.Output.Rows];
            int length = rows.Count * layer.Output.Width;
            if (length >= OutputsPerClockRead && deadline.HasPassed) return false;
            Span<float> output = buffers[layer.Output.Id].Reserve(length);
            if (layer is DenseLayer dense) Multiply(dense, rows.Count);
            else if (layer is AggregateLayer aggregate) Aggregate(aggregate, batch);
            else Normalise((NormLayer)layer, rows, batch.GraphCount);
            if (layer.Activation == Activation.Tanh) TensorPrimitives.Tanh(output, output);
        }

        Tensor last = layers[^1].Output;
        for (int row = 0; row < batch.Rows[last.Rows].Count; row++) results[row] = this[last][row * last.Width];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Multiply(DenseLayer layer, int rows)
    {
        var product = MatrixMultiply.OfPacked(
            this[layer.Input], weights.Matrix(layer), this[layer.Output], rows, layer.Input.Width, layer.Output.Width);
        product.Bias = weights.At(layer.Bias);
        product.Addend = layer.Addend is null ? null : this[layer.Addend];
        product.Slope = layer.Slope;
        product.Run();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Aggregate(AggregateLayer layer, GraphBatch batch) => Aggregation.Gather(
        layer, batch, this[layer.First.Source], layer.Second is null ? null : this[layer.Second.Source], this[layer.Output]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Normalise(NormLayer layer, RowSet rows, int graphs)
    {
        int width = layer.Output.Width;
        fixed (float* multiplicity = rows.Multiplicity)
        {
            for (int graph = 0; graph < graphs; graph++)
            {
                int first = rows.GraphOffsets[graph], count = rows.GraphOffsets[graph + 1] - first;
                new GraphNorm(this[layer.Input] + first * width, multiplicity + first, count, width)
                    .Forward(weights.At(layer.Scale), weights.At(layer.Shift), this[layer.Output] + first * width);
            }
        }
    }
}
