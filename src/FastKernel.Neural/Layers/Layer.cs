namespace FastKernel.Neural.Layers;

/// <summary>A row-major matrix with a row for each member of one of the batch's row sets.</summary>
/// <param name="Id">Its place in <see cref="Network.Tensors"/>.</param>
/// <param name="Rows">Its row set, an index into <see cref="GraphBatch.Rows"/>.</param>
/// <param name="Columns">The columns that mean something.</param>
internal sealed record Tensor(int Id, int Rows, int Columns)
{
    /// <summary>The row stride. Padding is zero in features and weights, so a kernel treats it like any other column.</summary>
    public int Width { get; } = Network.Padded(Columns);
}

internal enum Activation
{
    None,
    Relu,
    LeakyRelu,
    Tanh,
}

/// <summary>One step of a network. It writes all of its output, which it never reads, and applies the activation last.</summary>
internal abstract record Layer(Tensor Output, Activation Activation)
{
    /// <summary>Every activation but tanh is <c>max(x, Slope * x)</c>.</summary>
    public float Slope { get; } = Activation switch { Activation.Relu => 0, Activation.LeakyRelu => 0.01f, _ => 1 };

    public abstract Tensor[] Reads { get; }
}

/// <summary>
/// <c>output = input * W + bias + addend</c>. W starts at the offset <paramref name="Weights"/> and is row-major,
/// <c>[Input.Width, Output.Width]</c>. <paramref name="Bias"/> is an offset too, or -1 for none.
/// </summary>
internal sealed record DenseLayer(Tensor Input, int Weights, int Bias, Tensor? Addend, Tensor Output, Activation Activation)
    : Layer(Output, Activation)
{
    public override Tensor[] Reads => Addend is null ? [Input] : [Input, Addend];
}

/// <summary>
/// For each output row, the rows of <paramref name="Source"/> that a list in <see cref="GraphBatch.Links"/> names.
/// </summary>
internal sealed record Messages(Tensor Source, int Links);

/// <summary>
/// Each output row is the sum of its messages, of one kind or two. With <paramref name="Mean"/> there is one kind, and
/// the sum is divided by their number, which is not 0. Message passing, pooling and picking rows are all this layer.
/// </summary>
internal sealed record AggregateLayer(Messages First, Messages? Second, bool Mean, Tensor Output, Activation Activation)
    : Layer(Output, Activation)
{
    public override Tensor[] Reads => Second is null ? [First.Source] : [First.Source, Second.Source];
}

/// <summary>
/// <c>output = relu((input - mean) / sqrt(variance + Epsilon) * scale + shift)</c>, by column. The mean and the biased
/// variance are over the rows of one graph, each counted <see cref="RowSet.Multiplicity"/> times.
/// <paramref name="Scale"/> and <paramref name="Shift"/> are offsets into the weights.
/// </summary>
internal sealed record NormLayer(Tensor Input, int Scale, int Shift, Tensor Output) : Layer(Output, Activation.Relu)
{
    public const float Epsilon = 1e-5f;

    public override Tensor[] Reads => [Input];
}
