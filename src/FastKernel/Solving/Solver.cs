using System.Diagnostics;

namespace FastKernel;

/// <summary>The entry point: an instance and options go in, the best schedule found comes out.</summary>
public static partial class Solver
{
    /// <summary>Each thread has its own workspace, so a huge instance gets only as many as hold this many operations.</summary>
    private const int OperationsOfAllThreads = 4_000_000;

    /// <summary>Solves an instance. A cancellation ends the search, which still returns its best schedule.</summary>
    /// <exception cref="InputException">An option is invalid, or the algorithm cannot honour the instance.</exception>
    public static SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return Run(instance, options ?? new SolveOptions(), warmStart: null, Stopwatch.GetTimestamp(), cancellation);
    }

    /// <summary>Solves from an optional sequence, with the time counted from the timestamp <paramref name="started"/>.</summary>
    internal static SolveResult Run(
        Instance shop, SolveOptions options, int[]? warmStart, long started, CancellationToken cancellation)
    {
        options.Validate();
        options.Algorithm.CheckSupports(shop);
        var trace = new List<Improvement>();
        int threads = Math.Min(options.Threads, Math.Max(OperationsOfAllThreads / shop.OperationCount, 2));
        var run = new SearchRun(shop.OperationCount, threads)
        {
            Device = options.Device,
            WarmStart = warmStart,
            OnImprovement = (Action<Improvement>)trace.Add + options.OnImprovement,
        };
        SearchLimits limits = options.LimitsFrom(started, cancellation);
        limits = limits with { Deadline = limits.Deadline.Earlier(SecondsToFinish(shop.OperationCount)) };
        run.Begin(shop, limits, options.Seed, started, options.Profile || SolverMetrics.WantsPhases);

        SearchWorker first = run.Workers[0];
        long began = first.Clock.Begin();
        run.LowerBound = new LowerBounds(shop.Size).Compute(shop, run.Limits.Deadline.Share(LowerBounds.TimeShare));
        first.Clock.End(Phase.Bounds, began);
        if (warmStart is not null) first.Offer(new Timeline(shop.Size).Play(shop, warmStart), warmStart);
        options.Algorithm.Search(run);

        Schedule schedule = Timeline.ToSchedule(shop, run.Winner.Best);
        trace.RemoveAll(improvement => improvement.Makespan < schedule.Makespan);
        PhaseTime[] profile = SolverMetrics.Publish(options.Algorithm.Name, run);
        return new SolveResult(schedule, options.Algorithm.Name)
        {
            Seed = options.Seed,
            LowerBound = run.LowerBound,
            Iterations = run.Iterations,
            Trace = trace,
            Statistics = new SortedDictionary<string, double>(run.Statistics, StringComparer.Ordinal),
            Notes = [.. run.Notes.Distinct()],
            Profile = options.Profile ? profile : [],
            Elapsed = Stopwatch.GetElapsedTime(started),
        };
    }

    /// <summary>How early a search ends, for its last step and the schedule, both slower out of the caches.</summary>
    private static double SecondsToFinish(int operations) => 50e-9 * operations * Math.Pow(Math.Max(operations / 1e4, 1), 0.45);
}
