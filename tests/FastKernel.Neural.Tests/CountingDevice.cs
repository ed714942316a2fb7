using FastKernel.Neural.Kernels;

namespace FastKernel.Neural.Tests;

/// <summary>A device that runs on the processor, and keeps count of what comes through the seam.</summary>
internal sealed class CountingDevice(int batchOperations) : ComputeDevice, INetworkDevice, INetworkBackend
{
    private CpuBackend? backend;

    public override string Name => "counting";

    public int BatchOperations => batchOperations;

    public int Graphs { get; private set; }

    public int LargestBatch { get; private set; }

    public int OpenBackends { get; private set; }

    /// <summary>A source to cancel after so many graphs.</summary>
    public (int Graphs, CancellationTokenSource? Stop) Limit { get; init; }

    public INetworkBackend Open(Network network, float[] weights)
    {
        backend = new CpuBackend(new PackedWeights(network, weights));
        OpenBackends++;
        return this;
    }

    public bool Score(GraphBatch batch, Span<float> scores, in Deadline deadline)
    {
        LargestBatch = Math.Max(LargestBatch, batch.GraphCount);
        if ((Graphs += batch.GraphCount) >= Limit.Graphs) Limit.Stop?.Cancel();
        return backend!.Score(batch, scores, deadline);
    }

    public override void Dispose()
    {
        backend?.Dispose();
        OpenBackends--;
    }
}
