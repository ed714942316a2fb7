using System.Runtime.CompilerServices;

namespace FastKernel.Playouts;

/// <summary>Runs batches of any size, in a kernel's lanes or on a device, and keeps the best sequence of each.</summary>
/// <param name="kernel">The policy, and the lanes that run it unless there is a device.</param>
/// <param name="device">A session that <see cref="OpenDevice"/> gave, or null.</param>
/// <param name="drift">ABGNRPA's update, or null.</param>
internal sealed class BatchSampler(PlayoutKernel kernel, IRolloutSession? device = null, BiasDrift? drift = null)
{
    public PlayoutKernel Kernel => kernel;

    /// <summary>A sampler of a bias, or without one of uniform playouts.</summary>
    public static BatchSampler For(TrackLayout layout, Bias? bias, IRolloutSession? device) =>
        new(bias?.Kernel(layout) ?? PlayoutKernel.Uniform(layout), device);

    /// <summary>Opens a session for batches of a width, or 0 to fill the device. Without a device it returns null.</summary>
    public static IRolloutSession? OpenDevice(ComputeDevice? device, Instance shop, int width) => device switch
    {
        null => null,
        IRolloutDevice rollouts => rollouts.OpenRollouts(shop, width),
        _ => throw new InputException($"the device '{device.Name}' cannot run playouts"),
    };

    /// <summary>Runs playouts, and returns those that ended before the deadline.</summary>
    /// <param name="opening">Where they start, with a move for each if it has any. A device always starts from nothing.</param>
    /// <param name="count">The number of playouts.</param>
    /// <param name="rng">The source of their keys.</param>
    /// <param name="winner">
    /// Receives the best one's options behind the prefix, if its makespan is at most <paramref name="wanted"/>.
    /// </param>
    /// <param name="wanted">The longest makespan whose sequence is worth copying.</param>
    /// <param name="deadline">The time limit.</param>
    /// <param name="makespans">Receives each playout's makespan, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RolloutBatch Run(
        Opening opening, int count, ref Rng rng, Span<int> winner, int wanted, in Deadline deadline,
        Span<int> makespans = default)
    {
        if (device is not null) return RunOnDevice(device, count, rng.Next(), winner, wanted, deadline);
        int done = 0, best = int.MaxValue;
        long sum = 0;
        while (done < count && (done == 0 || !deadline.HasPassed))
        {
            int lanes = Math.Min(count - done, PlayoutKernel.Lanes), bestLane = -1;
            var next = new Opening(opening.Prefix, opening.Moves.IsEmpty ? [] : opening.Moves[done..]);
            bool finished = drift is { } watcher
                ? ((SoftmaxKernel)kernel).Run(watcher, lanes, ref rng, deadline)
                : kernel.Run(next, lanes, ref rng, deadline);
            if (!finished) break;
            for (int lane = 0; lane < lanes; lane++, done++)
            {
                int makespan = kernel.Makespan(lane);
                if (!makespans.IsEmpty) makespans[done] = makespan;
                if (makespan < best) (best, bestLane) = (makespan, lane);
                sum += makespan;
            }
            if (bestLane >= 0 && best <= wanted) kernel.CopySequence(bestLane, winner);
        }
        return new RolloutBatch(done, best, sum);
    }

    /// <summary>A device's biases stand still during a batch, and then move along the winner if it came back.</summary>
    private RolloutBatch RunOnDevice(
        IRolloutSession session, int count, ulong key, Span<int> winner, int wanted, in Deadline deadline)
    {
        var softmax = kernel as SoftmaxKernel;
        RolloutPolicy policy = softmax is null ? default : new() { Logits = softmax.Logits, EndWeight = softmax.EndWeight };
        RolloutBatch batch = session.Run(policy, count, key, winner, wanted, deadline);
        if (drift is { } watcher && batch.Count > 0 && batch.BestMakespan <= wanted) softmax!.Replay(watcher, winner, deadline);
        return batch;
    }
}
