using System.Runtime.CompilerServices;

namespace FastKernel.LocalSearch.Insertion;

// The critical paths by which the neighbourhood is cropped and reduced.
internal sealed partial class InsertionNeighbourhood
{
    /// <summary>By operation: whether it is on the schedule's critical path.</summary>
    private readonly bool[] isCritical = new bool[capacity.Operations];

    /// <summary>That path's operations on each machine, as a list from the machine's first to its last.</summary>
    private readonly int[] firstCritical = new int[capacity.Machines], nextCritical = new int[capacity.Operations];

    /// <summary>By critical operation: how much shorter the path gets if its machine is shifted from there on.</summary>
    private readonly int[] criticalGain = new int[capacity.Operations + 1];

    /// <summary>By machine: its last position on the longest path without the removed operation, or -1.</summary>
    private readonly int[] lastCriticalPosition = new int[capacity.Machines];

    /// <summary>
    /// Walks back from the makespan. Of several operations that fit, it takes the first in the order, as the paper does.
    /// </summary>
    private void TraceCriticalPath()
    {
        int none = graph.None, place = 0;
        Array.Clear(isCritical, 0, none);
        for (int machine = 0; machine < graph.Shop.MachineCount; machine++) firstCritical[machine] = none;
        criticalGain[none] = 0;
        ReadOnlySpan<int> order = scanOrder.Operations;
        while (graph.Ends[order[place]] != graph.Makespan || graph.After[order[place]].First != none) place++;

        for (int operation = order[place]; operation != none;)
        {
            int machine = graph.MachineOf(operation), next = nextCritical[operation] = firstCritical[machine];
            (isCritical[operation], firstCritical[machine]) = (true, operation);
            criticalGain[operation] = criticalGain[next] + graph.Weight[operation] - shifted[operation];
            int start = graph.Ends[operation] - graph.Weight[operation], cause = graph.Before[operation].Machine;
            if (graph.Ends[cause] != start) cause = none;
            foreach (int before in graph.Shop.Predecessors[operation])
                if (graph.Ends[before] == start && (cause == none || scanOrder.RankOf(before) < scanOrder.RankOf(cause)))
                    cause = before;
            operation = cause;
        }
    }

    /// <summary>
    /// Rules out options of an operation that is not critical, without a pass. The critical path outlives its removal, and gets
    /// shorter only if it goes before a critical operation. That one then starts no earlier than it can end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FirstPromisingOption(int operation)
    {
        Instance shop = graph.Shop;
        int option = shop.OptionOffsets[operation];
        int head = Math.Max(shop.Release[operation], graph.Before.Largest(operation, graph.Ends));
        for (; option < shop.OptionOffsets[operation + 1]; option++)
        {
            int needed = graph.Makespan - BoundFor(option), machine = shop.OptionMachine[option];
            if (needed < 0) return option;
            for (int other = firstCritical[machine]; criticalGain[other] > needed; other = nextCritical[other])
            {
                int position = graph.Slot[other] - graph.FirstSlot[machine];
                int end = head + InsertionGraph.Learned(shop.OptionDuration[option], graph.DivisorsOf(machine), position);
                if (criticalGain[other] - needed > end - (graph.Ends[other] - graph.Weight[other])) return option;
            }
        }
        return option;
    }

    /// <summary>Follows a path of the given length along the tails of the last pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceReducedPath(int removed, int length)
    {
        for (int machine = 0; machine < graph.Shop.MachineCount; machine++) lastCriticalPosition[machine] = -1;
        int operation = 0;
        while (graph.Release[operation] + shiftedMachines.Tail(operation, PlainLane) != length) operation++;

        while (true)
        {
            if (operation != removed) lastCriticalPosition[graph.MachineOf(operation)] = graph.PositionOf(operation);
            int rest = shiftedMachines.Tail(operation, PlainLane) - graph.Weight[operation];
            int next = graph.After[operation].Machine;
            if (rest == 0) return;
            foreach (int after in graph.Shop.Successors[operation])
                if (shiftedMachines.Tail(after, PlainLane) == rest) next = after;
            operation = next;
        }
    }
}
