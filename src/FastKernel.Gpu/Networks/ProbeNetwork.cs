using FastKernel.Neural.Kernels;
using FastKernel.Neural.Layers;

namespace FastKernel.Gpu.Networks;

/// <summary>A small network with every kind of layer and activation, on which a device is compared with the processor.</summary>
internal sealed class ProbeNetwork
{
    private const int Nodes = 0, Hubs = 1, NodeToNode = 0, HubToNode = 1, NodeToHub = 2, FeatureCount = 3;

    private readonly float[] expected;

    /// <summary>Random weights, and a batch of random graphs with up to so many nodes each.</summary>
    public ProbeNetwork(int width, int graphs, int mostNodes, long seed)
    {
        var builder = new NetworkBuilder(rowSets: 2, linkLists: 3);
        Tensor nodes = builder.Linear("in", builder.Input(Nodes, FeatureCount), width, Activation.LeakyRelu);
        Tensor hubs = builder.Linear("hub", builder.Mean(Hubs, new Messages(nodes, NodeToHub)), width, Activation.Relu);
        Tensor sums = builder.Sum(Nodes, new Messages(nodes, NodeToNode), new Messages(hubs, HubToNode), Activation.LeakyRelu);
        Tensor hidden = builder.Linear("mix", [builder.NormRelu("norm", sums), nodes], width, Activation.Tanh);
        Network = builder.Build(builder.Linear("score", hidden, 1));
        Weights = Network.RandomWeights(new Rng(seed, 0));

        Batch = new GraphBatch(Network);
        var rng = new Rng(seed, 1);
        for (int graph = 0; graph < graphs; graph++) AddGraph(rng.Between(1, mostNodes), rng.Between(1, 3), ref rng);
        expected = new float[Batch.Candidates.Count];
        using var processor = new CpuBackend(new PackedWeights(Network, Weights));
        processor.Score(Batch, expected, Deadline.Never);
    }

    public Network Network { get; }

    public float[] Weights { get; }

    public GraphBatch Batch { get; }

    /// <summary>The largest difference between the device's scores and the processor's, or NaN.</summary>
    public float ErrorOn(INetworkDevice device)
    {
        using INetworkBackend backend = device.Open(Network, Weights);
        var scores = new float[expected.Length];
        backend.Score(Batch, scores, Deadline.Never);
        return scores.Zip(expected, (score, due) => Math.Abs(score - due)).Aggregate(Math.Max);
    }

    private void AddGraph(int nodes, int hubs, ref Rng rng)
    {
        Span<float> features = Batch.NextFeatures(0, nodes, out int width);
        for (int at = 0; at < features.Length; at++) features[at] = at % width < FeatureCount ? rng.Between(-100, 100) / 50f : 0;
        (int firstNode, int firstHub) = (Batch.Rows[Nodes].Count, Batch.Rows[Hubs].Count);
        foreach (ref float multiplicity in Batch.Rows[Nodes].Add(nodes)) multiplicity = rng.Between(1, 3);
        Batch.Rows[Hubs].Add(hubs);
        AddLinks(NodeToNode, nodes, 0, firstNode, nodes, ref rng);
        AddLinks(HubToNode, nodes, 0, firstHub, hubs, ref rng);
        AddLinks(NodeToHub, hubs, 1, firstNode, nodes, ref rng);
        Batch.EndGraph();
    }

    private void AddLinks(int list, int rows, int leastLinks, int firstSource, int sources, ref Rng rng)
    {
        const int MostLinks = 4;
        LinkWriter writer = Batch.Links[list].Add(rows, rows * MostLinks);
        for (int row = 0; row < rows; row++)
        {
            for (int links = rng.Between(leastLinks, MostLinks); links > 0; links--)
                writer.Link(firstSource + rng.Below(sources));
            writer.EndRow();
        }
    }
}
