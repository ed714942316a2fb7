using System.Runtime.CompilerServices;

namespace FastKernel.LocalSearch.Insertion;

// The critical paths by which the neighbourhood is cropped and reduced.
internal sealed partial class InsertionNeighbourhood
{
    /// <summary>By operation: whether it is on the schedule's critical path.</summary>
    private readonly bool[] isCritical = new bool[capacity.Operations];

    /// <summary>By machine: how much shorter that path gets if all of the machine is shifted by one position.</summary>
    private readonly int[] criticalGain = new int[capacity.Machines];

    /// <summary>By machine: its last position on the longest path without the removed operation, or -1.</summary>
    private readonly int[] lastCriticalPosition = new int[capacity.Machines];

    /// <summary>Walks back from the makespan. Of several operations that fit, it takes the first in the order, as the paper does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceCriticalPath()
    {
        int none = graph.None, place = 0;
        Array.Clear(isCritical, 0, none);
        Array.Clear(criticalGain, 0, graph.Shop.MachineCount);
        ReadOnlySpan<int> order = graph.Order;
        while (graph.Ends[order[place]] != graph.Makespan || graph.After[order[place]].First != none) place++;

        for (int operation = order[place]; operation != none;)
        {
            isCritical[operation] = true;
            criticalGain[graph.MachineOf(operation)] += graph.Weight[operation] - shifted[operation];
            int start = graph.Ends[operation] - graph.Weight[operation], cause = graph.Before[operation].Machine;
            if (graph.Ends[cause] != start) cause = none;
            foreach (int before in graph.Shop.Predecessors[operation])
                if (graph.Ends[before] == start && (cause == none || graph.Rank[before] < graph.Rank[cause])) cause = before;
            operation = cause;
        }
    }

    /// <summary>Follows a path of the given length along the tails of the last pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceReducedPath(int removed, int length)
    {
        lastCriticalPosition.AsSpan(0, graph.Shop.MachineCount).Fill(-1);
        int operation = 0;
        while (graph.Release[operation] + shiftedMachines.Tail(operation, PlainLane) != length) operation++;

        while (true)
        {
            if (operation != removed) lastCriticalPosition[graph.MachineOf(operation)] = graph.PositionOf(operation);
            int rest = shiftedMachines.Tail(operation, PlainLane) - graph.Weight[operation], next = graph.After[operation].Machine;
            if (rest == 0) return;
            foreach (int after in graph.Shop.Successors[operation])
                if (shiftedMachines.Tail(after, PlainLane) == rest) next = after;
            operation = next;
        }
    }
}
