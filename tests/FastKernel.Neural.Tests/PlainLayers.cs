namespace FastKernel.Neural.Tests;

/// <summary>The scalar twin of the kernels: each layer's definition, a number at a time, in double precision.</summary>
internal sealed class PlainLayers(Network network, double[] weights, GraphBatch batch)
{
    private readonly double[][,] values = new double[network.Tensors.Length][,];

    /// <summary>The scores, followed by the critic's values if there is a critic.</summary>
    public double[] Run()
    {
        foreach ((int index, Tensor input) in network.Inputs.Index())
            Fill(input, (row, column) => batch.Features[index][row * input.Width + column]);
        foreach (Layer layer in network.Layers.Concat(network.CriticLayers))
        {
            Fill(layer.Output, (row, column) => Activate(layer.Activation, layer switch
            {
                DenseLayer dense => Dense(dense, row, column),
                AggregateLayer aggregate =>
                    Receive(aggregate.First, row, column, aggregate.Mean) + Receive(aggregate.Second, row, column, false),
                _ => Norm((NormLayer)layer, row, column),
            }));
        }
        return [.. FirstColumn(network.Scores), .. network.CriticLayers is [.., var last] ? FirstColumn(last.Output) : []];
    }

    private static double Activate(Activation activation, double x) => activation switch
    {
        Activation.Relu => Math.Max(x, 0),
        Activation.LeakyRelu => x > 0 ? x : x / 100,
        Activation.Tanh => Math.Tanh(x),
        _ => x,
    };

    private IEnumerable<double> FirstColumn(Tensor tensor) =>
        Enumerable.Range(0, batch.Rows[tensor.Rows].Count).Select(row => values[tensor.Id][row, 0]);

    private void Fill(Tensor tensor, Func<int, int, double> value)
    {
        double[,] matrix = values[tensor.Id] = new double[batch.Rows[tensor.Rows].Count, tensor.Columns];
        for (int row = 0; row < matrix.GetLength(0); row++)
            for (int column = 0; column < tensor.Columns; column++) matrix[row, column] = value(row, column);
    }

    private double Dense(DenseLayer layer, int row, int column)
    {
        double sum = (layer.Bias < 0 ? 0 : weights[layer.Bias + column]) + (layer.Addend is null
            ? 0
            : values[layer.Addend.Id][row, column]);
        double[,] input = values[layer.Input.Id];
        for (int k = 0; k < layer.Input.Columns; k++)
            sum += input[row, k] * weights[layer.Weights + k * layer.Output.Width + column];
        return sum;
    }

    private double Receive(Messages? messages, int row, int column, bool mean)
    {
        if (messages is null) return 0;
        LinkList links = batch.Links[messages.Links];
        double sum = 0;
        for (int link = links.Offsets[row]; link < links.Offsets[row + 1]; link++)
            sum += values[messages.Source.Id][links.Sources[link], column];
        return mean ? sum / (links.Offsets[row + 1] - links.Offsets[row]) : sum;
    }

    private double Norm(NormLayer layer, int row, int column)
    {
        RowSet rows = batch.Rows[layer.Input.Rows];
        double[,] input = values[layer.Input.Id];
        int graph = 0;
        while (rows.GraphOffsets[graph + 1] <= row) graph++;
        double nodes = 0, sum = 0, squares = 0;
        for (int other = rows.GraphOffsets[graph]; other < rows.GraphOffsets[graph + 1]; other++)
        {
            double count = rows.Multiplicity[other], offset = input[other, column] - input[row, column];
            (nodes, sum, squares) = (nodes + count, sum + count * offset, squares + count * offset * offset);
        }
        double mean = sum / nodes;
        return -mean / Math.Sqrt(squares / nodes - mean * mean + 1e-5) * weights[layer.Scale + column]
            + weights[layer.Shift + column];
    }
}
