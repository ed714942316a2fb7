namespace FastKernel;

/// <summary>One thread's part of a run: its random stream, its share of the iterations, and its best sequence.</summary>
internal sealed class SearchWorker(SearchRun run, int index, int operationCapacity)
{
    public Rng Rng;

    private int[]? best = index == 0 ? new int[operationCapacity] : null;

    public SearchRun Run => run;

    public int Index => index;

    public PhaseClock Clock { get; } = new();

    /// <summary>The algorithm counts its own iterations here.</summary>
    public long Iterations { get; set; }

    public long IterationLimit { get; set; }

    /// <summary><c>int.MaxValue</c> until the first offer.</summary>
    public int BestMakespan { get; private set; }

    public long BestIteration { get; private set; }

    public ReadOnlySpan<int> Best => best.AsSpan(0, run.Instance.OperationCount);

    /// <summary>True once the iterations are used up or the goal is reached. It does not read the clock.</summary>
    public bool IsDone => Iterations >= IterationLimit || Iterations >= run.GoalIteration;

    /// <summary>True once any limit is reached. It reads the clock.</summary>
    public bool ShouldStop => IsDone || run.Limits.Deadline.HasPassed;

    public void Reset(bool profile)
    {
        (long share, long rest) = Math.DivRem(run.Limits.Iterations, run.Workers.Length);
        IterationLimit = run.Limits.HasIterationLimit ? share + (index < rest ? 1 : 0) : long.MaxValue;
        Rng = new Rng(run.Seed, index);
        (Iterations, BestIteration, BestMakespan) = (0, 0, int.MaxValue);
        Clock.Reset(profile);
    }

    /// <summary>Keeps a complete sequence (see <see cref="Timeline"/>) if it is this worker's best, and says if it was.</summary>
    public bool Offer(int makespan, ReadOnlySpan<int> sequence)
    {
        if (makespan >= BestMakespan || BestMakespan <= run.Goal) return false;
        sequence.CopyTo(best ??= new int[operationCapacity]);
        (BestMakespan, BestIteration) = (makespan, Iterations);
        run.Report(this);
        return true;
    }
}
