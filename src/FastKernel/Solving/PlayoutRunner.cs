using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastKernel.MonteCarlo;
using FastKernel.Playouts;

namespace FastKernel;

/// <summary>Runs independent playouts at full speed: random schedules, each built step by step by a policy.</summary>
public static class PlayoutRunner
{
    /// <summary>Runs a built-in policy. A cancellation ends the run, which still returns its result.</summary>
    /// <exception cref="InputException">An option is invalid.</exception>
    public static PlayoutResult Run(Instance instance, PlayoutOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PlayoutOptions();
        Bias? policy = options.Policy == PlayoutPolicy.Eet ? Bias.Of(HeuristicBias.EarliestEnd) : null;
        return Run(instance, policy, options, cancellation);
    }

    /// <summary>Runs a policy of the caller's own, on the processor.</summary>
    /// <exception cref="InputException">An option is invalid, or the policy gives a number that is not finite.</exception>
    public static PlayoutResult RunPolicy<TPolicy>(
        Instance instance, TPolicy policy, PlayoutOptions? options = null, CancellationToken cancellation = default)
        where TPolicy : struct, IPlayoutPolicy
    {
        if (options?.Device is { } device)
            throw new InputException($"a policy of your own runs on the processor only, not on the device '{device.Name}'");
        return Run(instance, Bias.Of(policy), options ?? new PlayoutOptions(), cancellation);
    }

    private static PlayoutResult Run(Instance instance, Bias? policy, PlayoutOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(instance);
        options.Validate();
        var layout = new TrackLayout(instance);
        using IRolloutSession? device = BatchSampler.OpenDevice(options.Device, instance, 0);
        int width = device?.Width ?? PlayoutKernel.Lanes;
        var run = new SearchRun(instance.OperationCount, device is null ? options.Threads : 1);
        Tally[] tallies = [.. run.Workers.Select(_ => new Tally(BatchSampler.For(layout, policy, device)))];

        // A few steps before the clock starts, so that the rate does not count the compiler.
        run.Begin(instance, new SearchLimits(new Deadline(0)), options.Seed, 0);
        tallies[0].Sampler.Run(default, 1, ref run.Workers[0].Rng, tallies[0].Best, 0, run.Limits.Deadline);

        long started = Stopwatch.GetTimestamp();
        TimeSpan? limit = options.TimeLimit ?? (options.Count is null ? TimeSpan.FromSeconds(1) : null);
        var limits = new SearchLimits(Deadline.After(started, limit, cancellation), options.Count ?? long.MaxValue);
        run.Begin(instance, limits, options.Seed, started);
        run.OnEachWorker(worker => tallies[worker.Index].Sample(worker, width));
        TimeSpan elapsed = Stopwatch.GetElapsedTime(started);

        Tally winner = tallies.MinBy(tally => tally.BestMakespan)!;
        if (run.Iterations == 0) MonteCarloSearch.FinishByRule(run, winner.Sampler.Kernel, winner.Best);
        Schedule best = Timeline.ToSchedule(instance, winner.Best);
        return new PlayoutResult(best)
        {
            Count = run.Iterations,
            Elapsed = elapsed,
            MeanMakespan = run.Iterations == 0 ? best.Makespan : tallies.Sum(tally => tally.MakespanSum) / run.Iterations,
            AllocatedBytes = tallies.Sum(tally => tally.AllocatedBytes),
            VectorWidth = width,
            Notes = [.. run.Notes],
        };
    }

    /// <summary>One thread's playouts.</summary>
    private sealed class Tally(BatchSampler sampler)
    {
        public BatchSampler Sampler => sampler;

        public int[] Best { get; } = new int[sampler.Kernel.Layout.Shop.OperationCount];

        public int BestMakespan { get; private set; } = int.MaxValue;

        public double MakespanSum { get; private set; }

        public long AllocatedBytes { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Sample(SearchWorker worker, int width)
        {
            // The counts stay in locals, since the objects of two threads may share a cache line.
            (Rng rng, Deadline deadline) = (worker.Rng, worker.Run.Limits.Deadline);
            (long done, int best, double sum) = (0, int.MaxValue, 0);
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            for (bool go = worker.IterationLimit > 0; go; go = done < worker.IterationLimit && !deadline.HasPassed)
            {
                int count = (int)Math.Min(width, worker.IterationLimit - done);
                RolloutBatch batch = sampler.Run(default, count, ref rng, Best, best - 1, deadline);
                (done, best, sum) = (done + batch.Count, Math.Min(best, batch.BestMakespan), sum + batch.MakespanSum);
            }
            AllocatedBytes = GC.GetAllocatedBytesForCurrentThread() - allocated;
            (worker.Iterations, BestMakespan, MakespanSum) = (done, best, sum);
        }
    }
}
