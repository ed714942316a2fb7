namespace FastKernel.Neural.Policies;

/// <summary>A guess at where the work of a flexible shop will go: an operation favours its faster machines.</summary>
internal sealed class Workload
{
    public Workload(ChainShop shop)
    {
        Instance instance = shop.Instance;
        int nodes = shop.Operation.Length;
        (Share, Duration, After) = (new float[instance.OptionCount], new float[nodes], new float[nodes]);
        for (int node = nodes - 1; node >= 0; node--)
        {
            ReadOnlySpan<int> durations = instance.DurationsOf(shop.Operation[node]);
            Span<float> shares = Share.AsSpan(instance.OptionsOf(shop.Operation[node]));
            float total = 0;
            for (int i = 0; i < shares.Length; i++) total += shares[i] = 1 / MathF.Max((float)durations[i] * durations[i], 0.25f);
            for (int i = 0; i < shares.Length; i++) Duration[node] += (shares[i] /= total) * durations[i];
            if (node + 1 < shop.FirstNode[shop.Job[node] + 1]) After[node] = After[node + 1] + Duration[node + 1];
        }
    }

    /// <summary>By option, the chance that it is taken, in inverse proportion to the square of its duration.</summary>
    public float[] Share { get; }

    /// <summary>By node, the expected duration.</summary>
    public float[] Duration { get; }

    /// <summary>By node, the expected work of its job after it.</summary>
    public float[] After { get; }
}
