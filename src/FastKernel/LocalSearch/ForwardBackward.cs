using System.Runtime.CompilerServices;
using FastKernel.Graphs;

namespace FastKernel.LocalSearch;

/// <summary>
/// Improves a whole schedule at once by dispatching it again and again, in turn from its end and from its start. Each pass
/// is non-delay and serves first what the pass before finished last, so work that held up one end is brought forward.
/// Where jobs far outnumber machines, a few passes reach what takes local search thousands of moves.
/// </summary>
/// <remarks>Every operation keeps its option, and setups, downtime and learning are left out of account.</remarks>
internal sealed class ForwardBackward(InstanceSize capacity)
{
    private readonly int[] waiting = new int[capacity.Operations];
    private readonly int[] queued = new int[capacity.Machines];
    private readonly bool[] busy = new bool[capacity.Machines];
    private readonly long[] queues = new long[capacity.Options];

    /// <summary>An item is an operation that ends, or above those one that is released, or above those a machine that is ready.</summary>
    private readonly long[] events = new long[capacity.Operations + capacity.Machines];

    private readonly int[] sequence = new int[capacity.Operations];
    private Instance shop = null!;
    private int eventCount, dispatched, makespan;
    private bool forward;

    /// <summary>Each operation's option.</summary>
    public int[] Options { get; } = new int[capacity.Operations];

    /// <summary>Each operation's priority in the next pass, the highest first. A pass leaves its ends here.</summary>
    public int[] Priorities { get; } = new int[capacity.Operations];

    /// <summary>The schedule of the last pass.</summary>
    public ReadOnlySpan<int> Sequence => sequence.AsSpan(0, shop.OperationCount);

    /// <summary>Makes the next pass a forward one on this instance.</summary>
    public void Begin(Instance instance) => (shop, forward) = (instance, false);

    /// <summary>Makes one pass and returns its makespan, or <c>int.MaxValue</c> if the deadline ended it.</summary>
    public int Pass(Deadline deadline) => (forward = !forward) ? Pass<Forward, Backward>(deadline) : Pass<Backward, Forward>(deadline);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pass<TDirection, TOpposite>(Deadline deadline)
        where TDirection : struct, IDirection
        where TOpposite : struct, IDirection
    {
        int count = shop.OperationCount;
        Adjacency after = TOpposite.Arcs(shop);
        Open<TDirection>();
        for (int handled = 1; eventCount > 0; handled++)
        {
            if (handled % 512 == 0 && deadline.HasPassed) return int.MaxValue;
            long next = KeyHeap.Pop(events, ref eventCount);
            (int now, int item) = (KeyHeap.Rank(next), (int)next);
            if (item >= count)
            {
                if (item < 2 * count) Arrive<TDirection>(item - count, now);
                else Serve<TDirection>(item - 2 * count, now);
                continue;
            }
            foreach (int successor in after[item])
                if (--waiting[successor] == 0) Arrive<TDirection>(successor, now);
            Serve<TDirection>(shop.OptionMachine[Options[item]], now);
        }
        return makespan;
    }

    /// <summary>Queues the operations that wait for nothing. Each machine is busy until its ready time comes up as an event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open<TDirection>()
        where TDirection : struct, IDirection
    {
        (eventCount, dispatched, makespan) = (0, 0, 0);
        for (int machine = 0; machine < shop.MachineCount; machine++)
        {
            (queued[machine], busy[machine]) = (0, true);
            int ready = TDirection.Step > 0 ? shop.MachineReady[machine] : 0;
            KeyHeap.Push(events, ref eventCount, KeyHeap.Key(ready, 2 * shop.OperationCount + machine));
        }
        int[] offsets = TDirection.Arcs(shop).Offsets;
        for (int operation = 0; operation < shop.OperationCount; operation++)
            if ((waiting[operation] = offsets[operation + 1] - offsets[operation]) == 0) Arrive<TDirection>(operation, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive<TDirection>(int operation, int now)
        where TDirection : struct, IDirection
    {
        int machine = shop.OptionMachine[Options[operation]];
        if (TDirection.Step > 0 && shop.Release[operation] > now)
            KeyHeap.Push(events, ref eventCount, KeyHeap.Key(shop.Release[operation], shop.OperationCount + operation));
        else if (busy[machine])
            KeyHeap.Push(Queue(machine), ref queued[machine], KeyHeap.Key(int.MaxValue - Priorities[operation], operation));
        else
            Start<TDirection>(operation, machine, now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Serve<TDirection>(int machine, int now)
        where TDirection : struct, IDirection
    {
        if (queued[machine] == 0) busy[machine] = false;
        else Start<TDirection>((int)KeyHeap.Pop(Queue(machine), ref queued[machine]), machine, now);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start<TDirection>(int operation, int machine, int now)
        where TDirection : struct, IDirection
    {
        int option = Options[operation], end = Priorities[operation] = now + shop.OptionDuration[option];
        busy[machine] = true;
        sequence[TDirection.Step > 0 ? dispatched : shop.OperationCount - 1 - dispatched] = option;
        dispatched++;
        KeyHeap.Push(events, ref eventCount, KeyHeap.Key(end, operation));

        // Seen from the end, a release or a ready time is a wait that follows the operation.
        int wait = TDirection.Step > 0 ? 0 : Unchecked.Max(shop.Release[operation], shop.MachineReady[machine]);
        makespan = Unchecked.Max(makespan, end + wait);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<long> Queue(int machine) => queues.AsSpan(shop.MachineOptions.Offsets[machine]);
}
