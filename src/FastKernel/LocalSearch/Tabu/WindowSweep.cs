using FastKernel.Graphs;

namespace FastKernel.LocalSearch.Tabu;

/// <summary>
/// Tabu search for instances on which a full pass per move is too slow: a window slides over the schedule in time order,
/// and each stop shortens the longest path through it. A sweep costs a few full passes beside its moves.
/// </summary>
internal sealed class WindowSweep(ScheduleGraph graph, TabuSearch tabu)
{
    private int size, patience, nextStart;

    /// <summary>False between sweeps, when the whole graph is the window and its makespan is the schedule's.</summary>
    public bool IsUnderWay { get; private set; }

    public void Reset() => (nextStart, IsUnderWay) = (0, false);

    /// <summary>Begins a sweep of a whole graph, or takes up one that was ended early.</summary>
    /// <param name="windowSize">The operations in a window.</param>
    /// <param name="movesWithoutGain">How long the search stays at a window that does not improve.</param>
    public void Begin(int windowSize, int movesWithoutGain)
    {
        (size, patience, IsUnderWay) = (windowSize, movesWithoutGain, true);
        graph.SortByTime();
        Open();
    }

    /// <summary>Makes up to <paramref name="limit"/> moves in the present window, and returns how many.</summary>
    public int Run(int limit, int goal, ref Rng rng, PhaseClock clock)
    {
        int made = tabu.Run(limit, goal, ref rng, clock);
        if (tabu.Stalled < patience && !tabu.IsStuck && tabu.BestMakespan > goal) return made;

        if (graph.WindowEnd == graph.Shop.OperationCount)
        {
            End();
            nextStart = 0;
        }
        else
        {
            graph.Restore(tabu.Best);
            nextStart += rng.Between(size * Tune.S0 / 8, size * Tune.S1 / 8);
            Open();
        }
        return Math.Max(made, 1);
    }

    /// <summary>Keeps the best of the present window, and makes the graph whole.</summary>
    public void End()
    {
        graph.Restore(tabu.Best);
        graph.Widen();
        IsUnderWay = false;
    }

    private void Open()
    {
        graph.Advance(nextStart, Math.Min(nextStart + size, graph.Shop.OperationCount));
        tabu.Begin();
    }
}
