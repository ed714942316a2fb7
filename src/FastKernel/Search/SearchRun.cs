using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FastKernel;

/// <summary>
/// One solve as an algorithm sees it: the instance, the limits, and a <see cref="SearchWorker"/> per thread.
/// </summary>
/// <remarks>
/// Under an iteration limit a run must not depend on the threads' timing. So a worker that reaches the goal does not
/// stop the others at once: it publishes its iteration count, the others go on to that count, and the earliest wins.
/// </remarks>
internal sealed class SearchRun
{
    private readonly Lock reporting = new();
    private long goalIteration;
    private int reported;

    public SearchRun(int operationCapacity, int threads)
    {
        Workers = new SearchWorker[threads];
        for (int i = 0; i < threads; i++) Workers[i] = new SearchWorker(this, i, operationCapacity);
    }

    public SearchWorker[] Workers { get; }

    public Instance Instance { get; private set; } = null!;

    public SearchLimits Limits { get; set; }

    public long Seed { get; private set; }

    public long Started { get; private set; }

    public int LowerBound { get; set; }

    /// <summary>A makespan at or below this ends the search.</summary>
    public int Goal => Math.Max(LowerBound, Limits.Target);

    /// <summary>The accelerator to use, or null for the SIMD path.</summary>
    public ComputeDevice? Device { get; init; }

    /// <summary>A sequence to start from. It has already been offered, so an algorithm may ignore it.</summary>
    public int[]? WarmStart { get; set; }

    public Action<Improvement>? OnImprovement { get; set; }

    /// <summary>Figures for the result, by camel-case name, such as <c>playouts</c>.</summary>
    public ConcurrentDictionary<string, double> Statistics { get; } = [];

    /// <summary>Sentences for the result, such as that a rollout was finished by a dispatch rule.</summary>
    public ConcurrentQueue<string> Notes { get; } = [];

    /// <summary>Workers stop at this iteration count, since one of them has reached the goal.</summary>
    public long GoalIteration => Volatile.Read(ref goalIteration);

    public long Iterations
    {
        get
        {
            long sum = 0, cap = Limits.HasIterationLimit && Workers.Length > 1 ? GoalIteration : long.MaxValue;
            foreach (SearchWorker worker in Workers) sum += Math.Min(worker.Iterations, cap);
            return sum;
        }
    }

    /// <summary>The worker that holds the result.</summary>
    public SearchWorker Winner
    {
        get
        {
            SearchWorker winner = Workers[0];
            foreach (SearchWorker worker in Workers)
                if (Rank(worker).CompareTo(Rank(winner)) < 0) winner = worker;
            return winner;
        }
    }

    /// <summary>Starts a run afresh. It allocates nothing.</summary>
    public void Begin(Instance instance, SearchLimits limits, long seed, long started, bool profile = false)
    {
        (Instance, Limits, Seed, Started) = (instance, limits, seed, started);
        (LowerBound, goalIteration, reported) = (0, long.MaxValue, int.MaxValue);
        foreach (SearchWorker worker in Workers) worker.Reset(profile);
    }

    /// <summary>Gives the whole iteration budget to the first worker, for an algorithm that counts on one thread.</summary>
    public SearchWorker SoleWorker()
    {
        foreach (SearchWorker worker in Workers) worker.IterationLimit = worker.Index == 0 ? Limits.Iterations : 0;
        return Workers[0];
    }

    /// <summary>Runs the body once for each worker, the first on this thread, and waits for all.</summary>
    public void OnEachWorker(Action<SearchWorker> body)
    {
        ExceptionDispatchInfo? failure = null;
        void Guarded(SearchWorker worker)
        {
            try
            {
                body(worker);
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                Volatile.Write(ref goalIteration, 0);
            }
        }

        var threads = new Thread[Workers.Length - 1];
        for (int i = 0; i < threads.Length; i++)
        {
            SearchWorker worker = Workers[i + 1];
            threads[i] = new Thread(() => Guarded(worker)) { IsBackground = true, Name = "FastKernel search" };
            threads[i].Start();
        }
        Guarded(Workers[0]);
        foreach (Thread thread in threads) thread.Join();
        failure?.Throw();
    }

    /// <summary>Called by a worker that has bettered its own best. A single worker takes no lock.</summary>
    public void Report(SearchWorker worker)
    {
        if (Workers.Length == 1)
        {
            Publish(worker);
        }
        else if (worker.BestMakespan < Volatile.Read(ref reported) || worker.BestMakespan <= Goal)
        {
            lock (reporting) Publish(worker);
        }
    }

    private void Publish(SearchWorker worker)
    {
        if (worker.BestMakespan <= Goal)
            Volatile.Write(ref goalIteration, Math.Min(goalIteration, Limits.HasIterationLimit ? worker.Iterations : 0));
        if (worker.BestMakespan >= reported) return;
        reported = worker.BestMakespan;
        OnImprovement?.Invoke(new Improvement(Stopwatch.GetElapsedTime(Started), reported, LowerBound));
    }

    private (int, long) Rank(SearchWorker worker) =>
        Limits.HasIterationLimit && worker.BestMakespan <= Goal
            ? (0, worker.BestIteration)
            : (worker.BestMakespan, long.MaxValue);
}
