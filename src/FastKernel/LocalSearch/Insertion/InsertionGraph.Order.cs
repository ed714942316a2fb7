using System.Runtime.CompilerServices;
using FastKernel.Graphs;

namespace FastKernel.LocalSearch.Insertion;

// The topological order, and the questions of reachability that it answers.
internal sealed partial class InsertionGraph
{
    /// <summary>Each operation's place in <see cref="Order"/>.</summary>
    public readonly int[] Rank = new int[capacity.Operations];

    private readonly int[] order = new int[capacity.Operations], displaced = new int[capacity.Operations];

    /// <summary>1 for the operations that a walk has reached. All are 0 between walks.</summary>
    private readonly int[] marks = new int[capacity.Operations + 1];

    /// <summary>The ends are right for the operations that come before this place in the order.</summary>
    private int staleFrom;

    public ReadOnlySpan<int> Order => order.AsSpan(0, None);

    /// <summary>A uniformly random operation, one of its machines, and a position there that closes no cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Relocation RandomMove(ref Rng rng)
    {
        int operation = rng.Below(None);
        int option = rng.Between(Shop.OptionOffsets[operation], Shop.OptionOffsets[operation + 1] - 1);
        int machine = Shop.OptionMachine[option];
        Relocation home = PlaceOf(operation);
        Unlink(operation);
        int ancestor = NearestOn(machine, operation, After, -1), descendant = NearestOn(machine, operation, Before, 1);
        int first = ancestor == None ? 0 : PositionOf(ancestor) + 1;
        int last = descendant == None ? Count[machine] : PositionOf(descendant) - (option == home.Option ? 1 : 0);
        Link(operation, home.Option, home.Position);
        return new Relocation(operation, option, rng.Between(first, last));
    }

    /// <summary>Walks along the order to the first operation on a machine that is joined to an unlinked one by a path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NearestOn(int machine, int operation, ArcTable back, int step)
    {
        int found = None, count = 1;
        (displaced[0], marks[operation]) = (operation, 1);
        for (int place = Rank[operation] + step; (uint)place < (uint)None && found == None; place += step)
        {
            int other = order.At(place), reached = Reach(other, back);
            displaced.At(count) = other;
            count += reached;
            if ((reached & (MachineOf(other) == machine ? 1 : 0)) != 0) found = other;
        }
        Unmark(count);
        return found;
    }

    /// <summary>Repairs the order for an unlinked operation that is to take a slot, unless that would close a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReorder(int operation, int slot)
    {
        int previous = Occupant.At(slot - 1), next = Occupant.At(slot), place = Rank.At(operation);
        if (previous != None && Rank.At(previous) > place)
        {
            if (!TryPass(operation, previous, Before, 1)) return false;
        }
        else if (next != None && Rank.At(next) < place)
        {
            place = Rank.At(next);
            if (!TryPass(operation, next, After, -1)) return false;
        }
        staleFrom = Math.Min(staleFrom, place);
        return true;
    }

    /// <summary>Takes an operation past another in the order, with all between them that must stay on its far side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPass(int operation, int obstacle, ArcTable back, int step)
    {
        int[] order = this.order, displaced = this.displaced, ranks = Rank;
        int from = ranks.At(operation), end = ranks.At(obstacle) + step, count = 1, write = from;
        (displaced.At(0), marks.At(operation)) = (operation, 1);
        for (int place = from + step; place != end; place += step)
        {
            // Both lists get the operation, and only one of them keeps it.
            int other = order.At(place), reached = Reach(other, back);
            displaced.At(count) = order.At(write) = other;
            count += reached;
            write += step & (reached - 1);
        }
        bool free = marks.At(obstacle) == 0;
        for (int i = 0; i < count; i++, write += step) marks.At(order.At(write) = displaced.At(i)) = 0;
        if (free)
        {
            for (int place = from; place != end; place += step) ranks.At(order.At(place)) = place;
            return true;
        }

        // The ranks still say where each operation was.
        for (int place = from, i = 0; place != end; place += step) displaced.At(i++) = order.At(place);
        for (int i = 0; i < Math.Abs(end - from); i++) order.At(ranks.At(displaced.At(i))) = displaced.At(i);
        return false;
    }

    /// <summary>Marks an operation if one of its neighbours is marked, and returns the mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reach(int operation, ArcTable arcs)
    {
        int[] marks = this.marks;
        ref ArcTable.Row row = ref arcs[operation];
        int reached = marks.At(row.First) | marks.At(row.Second) | marks.At(row.Machine);
        if (row.More != 0)
            foreach (int other in arcs.Further(operation)) reached |= marks.At(other);
        return marks.At(operation) = reached;
    }

    private void Unmark(int count)
    {
        foreach (int operation in displaced.AsSpan(0, count)) marks.At(operation) = 0;
    }
}
