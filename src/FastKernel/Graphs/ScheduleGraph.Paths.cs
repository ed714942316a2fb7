using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static FastKernel.Graphs.Unchecked;

namespace FastKernel.Graphs;

// Heads, tails and the makespan.
internal sealed partial class ScheduleGraph
{
    /// <summary>An operation at which a longest path leaves the window.</summary>
    public int LastCritical { get; private set; }

    /// <summary>
    /// Under downtime, the gain that tails are measured for. It decides which downtimes a move seems able to clear.
    /// </summary>
    public int Ambition { get; set; }

    /// <summary>Recomputes the whole window, as is needed after <see cref="Rearrange"/>.</summary>
    public void UpdateAll()
    {
        for (int machine = 0; Shop.Learning is not null && machine < Shop.MachineCount; machine++) Relearn(machine);
        if (!Shop.HasPlainTiming) Update<TimedGraph>(WindowStart, WindowEnd - 1);
        else if (HasJoins) Update<DagGraph>(WindowStart, WindowEnd - 1);
        else Update<ChainGraph>(WindowStart, WindowEnd - 1);
    }

    /// <summary>
    /// The earliest start that the job allows going forward, or the longest tail of its successors going backward.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int JobLength<TKind, TDirection>(Nodes all, int node)
        where TKind : struct, IGraphKind
        where TDirection : struct, IDirection
    {
        int link = TDirection.JobLink(ref all[node]);
        return TKind.HasJoins && link == Node.Many ? JoinLength<TDirection>(node) : TDirection.Length(ref all[link]);
    }

    /// <summary>The setup before an option when it follows a node of its machine, which may be the sentinel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Setup(int previous, int option) =>
        Shop.Setups?.Between(Shop.OptionMachine[option], Nodes[previous].Place < 0 ? -1 : OptionOf(previous), option) ?? 0;

    /// <summary>When an option would end, given when its job and its machine are free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Finish(int option, int jobFree, int machineFree, int setup, int duration)
    {
        int begin = Max(jobFree - setup, machineFree);
        if (Shop.Downtime is { } downtime) begin = downtime.EarliestFit(Shop.OptionMachine[option], begin, setup + duration);
        return begin + setup + duration;
    }

    /// <summary>
    /// The tail of an option, given the longest path after it. Under downtime a path has no length of its own, so a tail is
    /// how long before the end the operation must start in a schedule that is shorter by the <see cref="Ambition"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TailOf(int option, int after, int setup, int duration)
    {
        if (Shop.Downtime is not { } downtime) return after + duration;
        int due = Makespan - Ambition;
        return due - downtime.LatestFit(Shop.OptionMachine[option], due - after, setup + duration) + duration;
    }

    /// <summary>The longest path from the end of an option through the node that follows it on its machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MachineTail(int option, int next) =>
        Nodes[next].Place < 0 ? 0 : Nodes[next].Tail + (Shop.Setups?.Between(0, option, OptionOf(next)) ?? 0);

    /// <summary>Recomputes the heads from one place on and the tails from another back, both within the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update<TKind>(int firstHead, int lastTail)
        where TKind : struct, IGraphKind
    {
        if (TKind.IsTimed) (firstHead, lastTail) = (WindowStart, WindowEnd - 1);
        UpdateHeads<TKind>(firstHead, WindowEnd);
        if (IsWhole) FindLastEnd();
        if (TKind.IsTimed) TimedTails(lastTail);
        else Relax<TKind, Backward>(lastTail, lastTail - WindowStart + 1);
        if (!IsWhole) FindLongestCrossing();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateHeads<TKind>(int from, int to)
        where TKind : struct, IGraphKind
    {
        if (!TKind.IsTimed)
        {
            Relax<TKind, Forward>(from, to - from);
            return;
        }
        Nodes all = Nodes;
        foreach (int node in order.AsSpan(from..to))
        {
            int option = OptionOf(node), previous = all[node].MachinePrevious;
            all[node].End = Finish(
                option, JobLength<TKind, Forward>(all, node), all[previous].End, Setup(previous, option), all[node].Duration);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TimedTails(int from)
    {
        Nodes all = Nodes;
        for (int place = from; place >= WindowStart; place--)
        {
            int node = order[place], option = OptionOf(node);
            int after = Max(JobLength<TimedGraph, Backward>(all, node), MachineTail(option, all[node].MachineNext));
            all[node].Tail =
                TailOf(option, after, Shop.Downtime is null ? 0 : Setup(all[node].MachinePrevious, option), all[node].Duration);
        }
    }

    /// <summary>The longest-path pass, where most of a search's time goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Relax<TKind, TDirection>(int from, int count)
        where TKind : struct, IGraphKind
        where TDirection : struct, IDirection
    {
        if (count <= 0) return;
        Nodes all = Nodes;
        ref int place = ref order.At(from);
        for (; count > 4; count -= 4)
        {
            // Loading the handles first gives the addresses of all four stores early, so that no load waits to pass one.
            (int first, int second) = (place, Unsafe.Add(ref place, TDirection.Step));
            (int third, int fourth) = (Unsafe.Add(ref place, 2 * TDirection.Step), Unsafe.Add(ref place, 3 * TDirection.Step));
            Relax<TKind, TDirection>(all, first);
            Relax<TKind, TDirection>(all, second);
            Relax<TKind, TDirection>(all, third);
            Relax<TKind, TDirection>(all, fourth);
            place = ref Unsafe.Add(ref place, 4 * TDirection.Step);
        }
        for (int i = 0; i < count; i++) Relax<TKind, TDirection>(all, Unsafe.Add(ref place, i * TDirection.Step));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax<TKind, TDirection>(Nodes all, int handle)
        where TKind : struct, IGraphKind
        where TDirection : struct, IDirection
    {
        ref Node node = ref all[handle];

        // The vector unit has the branch-free maximum that the JIT will not emit for scalars in a loop.
        Vector128<int> job = Vector128.CreateScalarUnsafe(JobLength<TKind, TDirection>(all, handle));
        Vector128<int> machine = Vector128.CreateScalarUnsafe(TDirection.Length(ref all[TDirection.MachineLink(ref node)]));
        TDirection.Length(ref node) = (Vector128.Max(job, machine) + Vector128.CreateScalarUnsafe(node.Duration)).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int JoinLength<TDirection>(int node)
        where TDirection : struct, IDirection
    {
        int operation = Node.IndexOf(node), length = TDirection.Step > 0 ? Shop.Release[operation] : 0;
        foreach (int other in TDirection.Arcs(Shop)[operation]) length = Max(length, TDirection.Length(ref nodes.At(other)));
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLastEnd()
    {
        Nodes all = Nodes;
        long longest = -1;
        foreach (ref Node sentinel in nodes.AsSpan(Shop.OperationCount, Shop.MachineCount))
        {
            // An empty machine's ring leads back to the sentinel, whose place of -1 takes it out of the running.
            ref Node last = ref all[sentinel.MachinePrevious];
            longest = Longer(longest, last.End | (last.Place >> 31), last.Place);
        }
        (Makespan, LastCritical) = ((int)(longest >> 32), order[(int)longest]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLongestCrossing()
    {
        Nodes all = Nodes;
        (int longest, int last) = (-1, 0);
        ReadOnlySpan<int> window = Window;
        for (int i = window.Length - 1; i >= 0; i--)
        {
            ref Node node = ref all[window[i]];
            if (node.Head + node.Tail > longest) (longest, last) = (node.Head + node.Tail, window[i]);
        }
        (Makespan, LastCritical) = (longest, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Longer(long longest, int length, int place)
    {
        long lead = ((long)length << 32 | (uint)place) - longest;
        return longest + (lead & ~(lead >> 63));
    }
}
