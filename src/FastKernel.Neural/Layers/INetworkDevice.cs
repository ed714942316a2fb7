namespace FastKernel.Neural.Layers;

/// <summary>What a <see cref="ComputeDevice"/> implements to run the policies' networks.</summary>
internal interface INetworkDevice
{
    /// <summary>Puts a network's weights on the device. The caller disposes of the backend.</summary>
    INetworkBackend Open(Network network, float[] weights);
}

/// <summary>Runs one network, whose weights it holds, on batches of graphs. One thread uses it at a time.</summary>
internal interface INetworkBackend : IDisposable
{
    /// <summary>How many operations the graphs of a batch should have together. A batch has at least one graph.</summary>
    int BatchOperations { get; }

    /// <summary>
    /// Runs <see cref="Network.Layers"/> in order, and writes column 0 of <see cref="Network.Scores"/>, a number for each
    /// candidate of each graph. It may give up between layers once the deadline has passed, and then returns false.
    /// </summary>
    bool Score(GraphBatch batch, Span<float> scores, in Deadline deadline);
}
