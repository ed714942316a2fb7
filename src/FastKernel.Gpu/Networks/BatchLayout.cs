using FastKernel.Gpu.Runtime;
using FastKernel.Neural.Layers;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace FastKernel.Gpu.Networks;

/// <summary>
/// Where a run of a batch's graphs lies on the device, with its rows numbered from 0. The tables hold the graphs' offsets
/// and the links. The values begin with all that comes from the host, so that each buffer is filled by one transfer.
/// </summary>
internal sealed class BatchLayout
{
    private readonly Network network;
    private readonly int[] bufferOf, bufferOffsets, firstRow, rowCount, graphOffsets, multiplicity, linkOffsets, links;

    /// <summary>The tensors that have a buffer of their own, the inputs first.</summary>
    private readonly Tensor[] owners;

    private readonly Tensor[] normalised;

    /// <summary>Each list of links that a layer follows, with the row sets at its two ends.</summary>
    private readonly (int List, int Targets, int Sources)[] lists;

    private int firstGraph, tableWords, inputWords;
    private int[] stagedTables = [];
    private float[] stagedValues = [];

    public BatchLayout(Network network)
    {
        this.network = network;
        bufferOf = network.ShareBuffers();
        bufferOffsets = new int[bufferOf.Length];
        int sets = network.RowSetCount;
        (firstRow, rowCount, graphOffsets, multiplicity) = (new int[sets], new int[sets], new int[sets], new int[sets]);
        (linkOffsets, links) = (new int[network.LinkListCount], new int[network.LinkListCount]);
        IEnumerable<Tensor> outputs = network.Layers.Select(layer => layer.Output);
        owners = [.. network.Inputs, .. outputs.Where(tensor => bufferOf[tensor.Id] == tensor.Id)];
        normalised = [.. network.Layers.OfType<NormLayer>().Select(layer => layer.Input)];
        lists =
        [
            .. (from layer in network.Layers.OfType<AggregateLayer>()
                from messages in new[] { layer.First, layer.Second }
                where messages is not null
                select (messages.Links, layer.Output.Rows, messages.Source.Rows)).Distinct(),
        ];
    }

    public int Graphs { get; private set; }

    /// <summary>The offset in the values of room for a norm's moments, and at the end for the scores.</summary>
    public int Scratch { get; private set; }

    public long ValueWords { get; private set; }

    /// <summary>The values that an operation takes if it has a row in every set.</summary>
    public int WordsPerRow => owners.Sum(tensor => tensor.Width);

    public int this[Tensor tensor] => bufferOffsets[bufferOf[tensor.Id]];

    public int RowsOf(Tensor tensor) => rowCount[tensor.Rows];

    public DeviceMessages MessagesOf(Messages? messages) =>
        messages is null ? new(-1, 0, 0) : new(this[messages.Source], linkOffsets[messages.Links], links[messages.Links]);

    public NormPlan NormOf(Tensor input) => new()
    {
        GraphOffsets = graphOffsets[input.Rows],
        Input = this[input],
        Multiplicity = multiplicity[input.Rows],
        Scratch = Scratch,
        Graphs = Graphs,
        Parts = NormPlan.PartsFor(RowsOf(input), Graphs),
        Width = input.Width,
    };

    /// <summary>Lays out a run of graphs, and returns its words. The offsets hold only if those fit an <c>int</c>.</summary>
    public long Place(GraphBatch batch, int first, int count)
    {
        (firstGraph, Graphs) = (first, count);
        long tables = 0, values = 0;
        static int Take(ref long used, long words) => (int)((used += words) - words);

        for (int set = 0; set < rowCount.Length; set++)
        {
            firstRow[set] = batch.Rows[set].GraphOffsets[first];
            rowCount[set] = batch.Rows[set].GraphOffsets[first + count] - firstRow[set];
            graphOffsets[set] = Take(ref tables, count + 1);
            multiplicity[set] = Take(ref values, Kernels.Align(rowCount[set]));
        }
        foreach ((int list, int targets, _) in lists)
        {
            ReadOnlySpan<int> offsets = OffsetsOf(batch.Links[list], targets);
            linkOffsets[list] = Take(ref tables, offsets.Length);
            links[list] = Take(ref tables, offsets[^1] - offsets[0]);
        }
        for (int i = 0; i < owners.Length; i++)
        {
            bufferOffsets[owners[i].Id] = Take(ref values, Kernels.Align((long)RowsOf(owners[i]) * owners[i].Width));
            if (i < network.Inputs.Length) inputWords = (int)values;
        }

        long scratch = RowsOf(network.Scores);
        foreach (Tensor tensor in normalised)
            scratch = Math.Max(scratch, (long)NormPlan.Moments * count * NormOf(tensor).Parts * tensor.Width);
        Scratch = Take(ref values, scratch);
        (tableWords, ValueWords) = ((int)tables, values);
        return tables + values;
    }

    /// <summary>The whole of the tables, for the graphs that were last placed.</summary>
    public ReadOnlySpan<int> StageTables(GraphBatch batch)
    {
        Span<int> staged = GraphBatch.Room(ref stagedTables, 0, tableWords);
        for (int set = 0; set < rowCount.Length; set++)
        {
            ReadOnlySpan<int> offsets = batch.Rows[set].GraphOffsets.AsSpan(firstGraph, Graphs + 1);
            TensorPrimitives.Subtract(offsets, firstRow[set], staged[graphOffsets[set]..]);
        }
        foreach ((int list, int targets, int sources) in lists)
        {
            ReadOnlySpan<int> offsets = OffsetsOf(batch.Links[list], targets);
            TensorPrimitives.Subtract(offsets, offsets[0], staged[linkOffsets[list]..]);
            ReadOnlySpan<int> linked = batch.Links[list].Sources.AsSpan(offsets[0]..offsets[^1]);
            TensorPrimitives.Subtract(linked, firstRow[sources], staged[links[list]..]);
        }
        return staged;
    }

    /// <summary>The head of the values: multiplicities and features.</summary>
    public ReadOnlySpan<float> StageValues(GraphBatch batch)
    {
        Span<float> staged = GraphBatch.Room(ref stagedValues, 0, inputWords);
        for (int set = 0; set < rowCount.Length; set++)
            batch.Rows[set].Multiplicity.AsSpan(firstRow[set], rowCount[set]).CopyTo(staged[multiplicity[set]..]);
        for (int i = 0; i < network.Inputs.Length; i++)
        {
            Tensor input = network.Inputs[i];
            batch.Features[i].AsSpan(firstRow[input.Rows] * input.Width, RowsOf(input) * input.Width)
                .CopyTo(staged[this[input]..]);
        }
        return staged;
    }

    private ReadOnlySpan<int> OffsetsOf(LinkList list, int targets) =>
        list.Offsets.AsSpan(firstRow[targets], rowCount[targets] + 1);
}
