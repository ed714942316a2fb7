using System.Numerics;
using System.Runtime.CompilerServices;
using FastKernel.Neural.Layers;

namespace FastKernel.Neural.Kernels;

/// <summary>
/// Walks a network's layers backwards, after a forward pass that kept its tensors, and adds up the weights' gradient.
/// </summary>
internal sealed unsafe class Backpropagation
{
    private readonly PackedWeights weights;
    private readonly CpuBackend forward;
    private readonly Network network;
    private readonly AlignedFloats[] gradients;
    private readonly AlignedFloats total = new();

    /// <summary>By tensor: whether any weight bears on it, and whether this pass has written its gradient yet.</summary>
    private readonly bool[] learns, reached;

    public Backpropagation(PackedWeights weights, CpuBackend forward)
    {
        (this.weights, this.forward, network) = (weights, forward, weights.Network);
        gradients = Array.ConvertAll(network.Tensors, _ => new AlignedFloats());
        (learns, reached) = (new bool[gradients.Length], new bool[gradients.Length]);
        foreach (Layer layer in network.Layers.Concat(network.CriticLayers))
            learns[layer.Output.Id] = layer is not AggregateLayer || layer.Reads.Any(tensor => learns[tensor.Id]);
        Gradient.Clear();
    }

    /// <summary>The sum over all passes since the caller cleared it, laid out like the weights.</summary>
    public Span<float> Gradient => total.Reserve(network.WeightCount);

    /// <summary>Takes the loss's gradient by each score, and by each value if the critic ran.</summary>
    public void Run(GraphBatch batch, ReadOnlySpan<float> byScore, ReadOnlySpan<float> byValue)
    {
        Array.Clear(reached);
        if (!byValue.IsEmpty) Run(network.CriticLayers, batch, byValue);
        Run(network.Layers, batch, byScore);
    }

    /// <summary>An activation's derivative follows from its output, so its input is not kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PassActivation(Layer layer, float* output, float* gradient, int length)
    {
        var slope = new Vector<float>(layer.Slope);
        bool tanh = layer.Activation == Activation.Tanh;
        for (int at = 0; at < length; at += Vector<float>.Count)
        {
            Vector<float> value = Vector.Load(output + at), derivative = tanh
                ? Vector<float>.One - value * value
                : Vector.ConditionalSelect(Vector.GreaterThan(value, Vector<float>.Zero), Vector<float>.One, slope);
            (Vector.Load(gradient + at) * derivative).Store(gradient + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Layer[] layers, GraphBatch batch, ReadOnlySpan<float> byResult)
    {
        Tensor last = layers[^1].Output;
        float* seed = Accumulator(last, batch);
        for (int row = 0; row < byResult.Length; row++) seed[row * last.Width] = byResult[row];

        for (int step = layers.Length - 1; step >= 0; step--)
        {
            Layer layer = layers[step];
            if (!reached[layer.Output.Id]) continue;
            float* gradient = gradients[layer.Output.Id].Start;
            if (layer.Activation != Activation.None)
                PassActivation(layer, forward[layer.Output], gradient, Length(layer.Output, batch));
            if (layer is DenseLayer dense)
            {
                PassDense(dense, batch, gradient);
            }
            else if (layer is AggregateLayer aggregate)
            {
                PassMessages(aggregate.First, aggregate.Mean, batch, gradient);
                if (aggregate.Second is { } second) PassMessages(second, mean: false, batch, gradient);
            }
            else
            {
                PassNorm((NormLayer)layer, batch, gradient);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassDense(DenseLayer layer, GraphBatch batch, float* gradient)
    {
        (int rows, int inputs, int outputs) = (batch.Rows[layer.Output.Rows].Count, layer.Input.Width, layer.Output.Width);
        MatrixMultiply.OfTransposed(forward[layer.Input], gradient, total.Start + layer.Weights, inputs, rows, outputs).Run();
        if (layer.Bias >= 0) Aggregation.AddRows(gradient, rows, outputs, total.Start + layer.Bias);
        if (layer.Addend is { } addend)
            Buffer.MemoryCopy(gradient, SoleWriter(addend, batch), long.MaxValue, (long)rows * outputs * sizeof(float));
        if (!learns[layer.Input.Id]) return;

        bool adds = reached[layer.Input.Id];
        float* byInput = adds ? gradients[layer.Input.Id].Start : SoleWriter(layer.Input, batch);
        var product = MatrixMultiply.OfPacked(gradient, weights.Transpose(layer), byInput, rows, outputs, inputs);
        product.Addend = adds ? byInput : null;
        product.Run();
    }

    private void PassMessages(Messages messages, bool mean, GraphBatch batch, float* gradient)
    {
        if (learns[messages.Source.Id])
            Aggregation.Scatter(
                batch.Links[messages.Links], mean, messages.Source.Width, gradient, Accumulator(messages.Source, batch));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassNorm(NormLayer layer, GraphBatch batch, float* gradient)
    {
        RowSet rows = batch.Rows[layer.Input.Rows];
        float* byInput = SoleWriter(layer.Input, batch);
        fixed (float* multiplicity = rows.Multiplicity)
        {
            for (int graph = 0; graph < batch.GraphCount; graph++)
            {
                int first = rows.GraphOffsets[graph], at = first * layer.Input.Width;
                int count = rows.GraphOffsets[graph + 1] - first;
                new GraphNorm(forward[layer.Input] + at, multiplicity + first, count, layer.Input.Width).Backward(
                    weights.At(layer.Scale), gradient + at, byInput + at, total.Start + layer.Scale, total.Start + layer.Shift);
            }
        }
    }

    /// <summary>A tensor's gradient, to be added to.</summary>
    private float* Accumulator(Tensor tensor, GraphBatch batch)
    {
        if (!reached[tensor.Id]) new Span<float>(SoleWriter(tensor, batch), Length(tensor, batch)).Clear();
        return gradients[tensor.Id].Start;
    }

    /// <summary>A tensor's gradient, to be overwritten by the first layer that reaches it.</summary>
    private float* SoleWriter(Tensor tensor, GraphBatch batch)
    {
        if (reached[tensor.Id]) throw new InvalidOperationException("An addend or the input of a norm has a second reader.");
        reached[tensor.Id] = true;
        gradients[tensor.Id].Reserve(Length(tensor, batch));
        return gradients[tensor.Id].Start;
    }

    private static int Length(Tensor tensor, GraphBatch batch) => batch.Rows[tensor.Rows].Count * tensor.Width;
}
