using System.Runtime.CompilerServices;
using FastKernel.Graphs;
using FastKernel.LocalSearch.Insertion;

namespace FastKernel.LocalSearch.Learning;

/// <summary>What a machine's work changes by when its operations from some slot on move by one position.</summary>
internal sealed class ShiftSums(InsertionGraph graph, InstanceSize capacity)
{
    /// <summary>By slot: the work saved if they move one position later, and the work added if they move one earlier.</summary>
    public readonly int[] Saved = new int[InsertionGraph.SlotCount(capacity)];
    public readonly int[] Added = new int[InsertionGraph.SlotCount(capacity)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(int machine)
    {
        ReadOnlySpan<double> divisors = graph.Shop.Learning!.DivisorsOf(machine);
        int[] occupant = graph.Occupant, weights = graph.Weight;
        int[] durations = graph.FirstDuration, savedFrom = Saved, addedFrom = Added;
        int first = graph.FirstSlot.At(machine), position = graph.Count.At(machine), saved = 0, added = 0;
        savedFrom.At(first + position) = addedFrom.At(first + position) = 0;
        while (--position >= 0)
        {
            int operation = occupant.At(first + position), duration = durations.At(operation), weight = weights.At(operation);
            savedFrom.At(first + position) = saved += weight - LearningCurve.Duration(duration, divisors[position + 1]);
            if (position > 0)
                addedFrom.At(first + position) = added += LearningCurve.Duration(duration, divisors[position - 1]) - weight;
        }
    }
}
