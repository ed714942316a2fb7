using System.Runtime.CompilerServices;

namespace FastKernel.Graphs;

/// <summary>Puts an operation on the machine of one of its options, directly behind a node there.</summary>
internal readonly record struct Move(int Node, int Option, int After);

// Moves, and the repair of the topological order.
internal sealed partial class ScheduleGraph
{
    private readonly byte[] marks = new byte[capacity.Operations + capacity.Machines + capacity.Jobs];
    private readonly int[] staying = new int[capacity.Operations], following = new int[capacity.Operations];

    /// <summary>The move that puts an operation back where it is now, and with it every head and tail.</summary>
    public Move UndoFor(int node) => new(node, OptionOf(node), Nodes[node].MachinePrevious);

    /// <summary>Makes a move within the window and updates all times, or changes nothing if it would close a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Apply<TKind>(Move move)
        where TKind : struct, IGraphKind
    {
        Nodes all = Nodes;
        ref Node node = ref all[move.Node];
        (int oldPrevious, int oldNext, int oldOption) = (node.MachinePrevious, node.MachineNext, OptionOf(move.Node));
        if (!Rearrange<TKind>(move)) return false;
        if (TKind.IsTimed && Shop.Learning is not null)
        {
            Relearn(Shop.OptionMachine[oldOption]);
            if (oldOption != move.Option) Relearn(Shop.OptionMachine[move.Option]);
        }
        Update<TKind>((int)Math.Min((uint)node.Place, (uint)all[oldNext].Place), Math.Max(node.Place, all[oldPrevious].Place));
        return true;
    }

    /// <summary>As <see cref="Apply"/>, but leaves all times stale until <see cref="UpdateAll"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Rearrange<TKind>(Move move)
        where TKind : struct, IGraphKind
    {
        Nodes all = Nodes;
        int place = all[move.Node].Place, oldPrevious = all[move.Node].MachinePrevious;
        Unlink(move.Node);
        int next = all[move.After].MachineNext;
        bool acyclic = all[move.After].Place > place
            ? Overtake<TKind, Forward>(move.Node, move.After)
            : (uint)all[next].Place > (uint)place || Overtake<TKind, Backward>(move.Node, next);
        Link(move.Node, acyclic ? move.After : oldPrevious);
        if (acyclic && move.Option != OptionOf(move.Node)) Assign(move.Node, move.Option);
        return acyclic;
    }

    /// <summary>
    /// Orders the window by a time between each operation's earliest and latest start. Moves leave chains of dependent
    /// operations side by side, on which a pass waits for each result; in time order its steps overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SortByTime()
    {
        Nodes all = Nodes;
        ReadOnlySpan<int> window = Window;
        (int low, int high) = (int.MaxValue, int.MinValue);
        foreach (int node in window) (low, high) = (Math.Min(low, all[node].Head), Math.Max(high, all[node].Head));

        // A stable counting sort by a key that never falls along an arc keeps the order topological.
        long scale = ((long)(window.Length - 1) << 32) / (high - low + 1L);
        Span<int> counts = following.AsSpan(0, window.Length);
        counts.Clear();
        foreach (int node in window) counts[all[node].Place = (int)((all[node].Head - low) * scale >> 32)]++;
        for (int key = 0, place = WindowStart; key < counts.Length; key++) (counts[key], place) = (place, place + counts[key]);
        window.CopyTo(staying);
        foreach (int node in staying.AsSpan(0, window.Length)) order[all[node].Place = counts[all[node].Place]++] = node;
    }

    /// <summary>
    /// Carries an unlinked node past a target in the order, together with all between them that depends on it (going
    /// backward, that it depends on). If the target is among those, the move would close a cycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Overtake<TKind, TDirection>(int mover, int target)
        where TKind : struct, IGraphKind
        where TDirection : struct, IDirection
    {
        Nodes all = Nodes;
        (byte[] marked, int[] stay, int[] follow, int[] places) = (marks, staying, following, order);
        int from = all[mover].Place, to = all[target].Place, stayCount = 0, followCount = 1, mark = 0;
        marked.At(Node.IndexOf(follow.At(0) = mover)) = 1;
        for (int place = from; place != to;)
        {
            int node = places.At(place += TDirection.Step), link = TDirection.JobLink(ref all[node]);
            mark = TKind.HasJoins && link == Node.Many ? JoinMark<TDirection>(node) : marked.At(Node.IndexOf(link));
            mark |= marked.At(Node.IndexOf(TDirection.MachineLink(ref all[node])));
            marked.At(Node.IndexOf(node)) = (byte)mark;
            stay.At(stayCount) = follow.At(followCount) = node;
            stayCount += 1 - mark;
            followCount += mark;
        }
        for (int i = 0; i < followCount; i++) marked.At(Node.IndexOf(follow.At(i))) = 0;
        if (mark != 0) return false;

        for (int i = 0; i < stayCount; i++, from += TDirection.Step) all[places.At(from) = stay.At(i)].Place = from;
        for (int i = 0; i < followCount; i++, from += TDirection.Step) all[places.At(from) = follow.At(i)].Place = from;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int JoinMark<TDirection>(int node)
        where TDirection : struct, IDirection
    {
        int mark = 0;
        foreach (int other in TDirection.Arcs(Shop)[Node.IndexOf(node)]) mark |= marks.At(other);
        return mark;
    }

    /// <summary>Gives a machine's operations the durations of their positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relearn(int machine)
    {
        Nodes all = Nodes;
        int sentinel = Sentinel(machine), position = 0;
        for (int node = all[sentinel].MachineNext; node != sentinel; node = all[node].MachineNext)
            all[node].Duration = Shop.DurationAt(OptionOf(node), position++);
    }
}
