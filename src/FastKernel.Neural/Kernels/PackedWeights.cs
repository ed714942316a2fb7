using FastKernel.Neural.Layers;

namespace FastKernel.Neural.Kernels;

/// <summary>A network's weights as the processor's kernels read them. Any number of threads share one.</summary>
internal sealed unsafe class PackedWeights
{
    private readonly AlignedFloats flat = new();
    private readonly AlignedFloats[] panels, transposes;
    private readonly DenseLayer[] denseLayers;

    /// <summary>Packs the weights, for training also transposed.</summary>
    public PackedWeights(Network network, ReadOnlySpan<float> weights, bool training = false)
    {
        (Network, IsForTraining) = (network, training);
        denseLayers = [.. network.Layers.Concat(network.CriticLayers).OfType<DenseLayer>()];
        panels = Array.ConvertAll(network.Tensors, _ => new AlignedFloats());
        transposes = Array.ConvertAll(network.Tensors, _ => new AlignedFloats());
        Update(weights);
    }

    public Network Network { get; }

    public bool IsForTraining { get; }

    public float* At(int offset) => offset < 0 ? null : flat.Start + offset;

    public float* Matrix(DenseLayer layer) => panels[layer.Output.Id].Start;

    public float* Transpose(DenseLayer layer) => transposes[layer.Output.Id].Start;

    public void Update(ReadOnlySpan<float> weights)
    {
        weights.CopyTo(flat.Reserve(Network.WeightCount));
        foreach (DenseLayer layer in denseLayers)
        {
            (int inputs, int outputs, int id) = (layer.Input.Width, layer.Output.Width, layer.Output.Id);
            MatrixMultiply.Pack(weights[layer.Weights..], outputs, 1, inputs, outputs, panels[id]);
            if (IsForTraining) MatrixMultiply.Pack(weights[layer.Weights..], 1, outputs, outputs, inputs, transposes[id]);
        }
    }
}
