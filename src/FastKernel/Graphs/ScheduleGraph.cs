using System.Runtime.CompilerServices;

namespace FastKernel.Graphs;

/// <summary>
/// A complete schedule as a graph: each machine is a ring of nodes through its sentinel, and a topological order is
/// kept under moves, so that heads and tails are recomputed only from where a move touches it.
/// </summary>
/// <remarks>
/// All work happens inside a <em>window</em>, a range of the order, which after <see cref="Load"/> is all of it. With a
/// narrower one, what lies before and after is frozen, only the heads before it and the tails after it are needed, and
/// a move costs time in proportion to the window however large the instance is.
/// </remarks>
internal sealed partial class ScheduleGraph(InstanceSize capacity)
{
    private readonly Node[] nodes = new Node[capacity.Operations + capacity.Machines + capacity.Jobs];
    private readonly int[] order = new int[capacity.Operations];
    private readonly int[] options = new int[capacity.Operations];
    private readonly int[] lastBeforeWindow = new int[capacity.Machines];
    private readonly int[] cursor = new int[capacity.Machines];

    public Instance Shop { get; private set; } = null!;

    /// <summary>Whether the instance needs <see cref="DagGraph"/>, for its arcs or for releases within a job.</summary>
    public bool HasJoins { get; private set; }

    public int WindowStart { get; private set; }

    public int WindowEnd { get; private set; }

    public bool IsWhole => WindowEnd - WindowStart == Shop.OperationCount;

    /// <summary>The longest path through the window; with the whole graph as the window, the makespan.</summary>
    public int Makespan { get; private set; }

    public Nodes Nodes => new(nodes);

    /// <summary>The handles of the window's operations in topological order.</summary>
    public ReadOnlySpan<int> Window => order.AsSpan(WindowStart, WindowEnd - WindowStart);

    /// <summary>Takes an instance's jobs. <see cref="Load"/> then gives it a schedule.</summary>
    public void Bind(Instance shop)
    {
        (Shop, HasJoins, Ambition) = (shop, false, 1);
        for (int machine = 0; machine < shop.MachineCount; machine++)
            nodes[shop.OperationCount + machine] = new Node { End = shop.MachineReady[machine], Place = -1 };

        int firstJob = shop.OperationCount + shop.MachineCount;
        nodes.AsSpan(firstJob, shop.JobCount).Fill(new Node { End = -1, Place = -1 });
        foreach (int operation in shop.TopologicalOrder)
        {
            int job = firstJob + shop.OperationJob[operation], release = shop.Release[operation];
            if (nodes[job].End < 0) nodes[job].End = release;
            ref Node node = ref nodes[operation];
            node.JobPrevious = shop.Predecessors[operation] switch
            {
                [] when release == nodes[job].End => Node.HandleOf(job),
                [int only] when release <= shop.Release[only] => Node.HandleOf(only),
                _ => Node.Many,
            };
            node.JobNext = shop.Successors[operation] switch
            {
                [] => Node.HandleOf(job),
                [int only] => Node.HandleOf(only),
                _ => Node.Many,
            };
            HasJoins |= node.JobPrevious == Node.Many || node.JobNext == Node.Many;
        }
        marks.AsSpan(0, firstJob + shop.JobCount).Clear();
    }

    /// <summary>Makes the graph that of a sequence, with all of it as the window.</summary>
    public void Load(ReadOnlySpan<int> sequence)
    {
        for (int machine = 0; machine < Shop.MachineCount; machine++)
        {
            int sentinel = lastBeforeWindow[machine] = Sentinel(machine);
            Nodes[sentinel].MachinePrevious = Nodes[sentinel].MachineNext = sentinel;
        }
        (WindowStart, WindowEnd) = (0, Shop.OperationCount);
        Insert(sequence);
    }

    /// <summary>Writes the window as a sequence of options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Save(Span<int> sequence)
    {
        ReadOnlySpan<int> window = Window;
        for (int i = 0; i < window.Length; i++) sequence[i] = OptionOf(window[i]);
    }

    /// <summary>Replaces the window by another sequence of the same operations, as <see cref="Save"/> wrote it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(ReadOnlySpan<int> sequence)
    {
        foreach (int node in Window) Unlink(node);
        Insert(sequence);
    }

    /// <summary>
    /// Moves the window to a range that starts no earlier and ends no earlier, or narrows the whole graph to one. A learning
    /// effect or downtime makes a change reach beyond its window, so those need the whole graph.
    /// </summary>
    public void Advance(int start, int end)
    {
        if (start > WindowEnd) TimedHeads(WindowEnd, start);
        for (int place = WindowStart; place < start; place++) lastBeforeWindow[MachineOf(order[place])] = order[place];
        (WindowStart, WindowEnd) = (start, end);
        UpdateAll();
    }

    /// <summary>Makes the whole graph the window again.</summary>
    public void Widen()
    {
        for (int machine = 0; machine < Shop.MachineCount; machine++) lastBeforeWindow[machine] = Sentinel(machine);
        (WindowStart, WindowEnd) = (0, Shop.OperationCount);
        UpdateAll();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OptionOf(int node) => options.At(Node.IndexOf(node));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MachineOf(int node) => Shop.OptionMachine.At(OptionOf(node));

    public int Sentinel(int machine) => Node.HandleOf(Shop.OperationCount + machine);

    /// <summary>The node behind which the machine's part of the window begins.</summary>
    public int LastBeforeWindow(int machine) => lastBeforeWindow[machine];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool InWindow(int node) => (uint)(Nodes[node].Place - WindowStart) < (uint)(WindowEnd - WindowStart);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(ReadOnlySpan<int> sequence)
    {
        Instance shop = Shop;
        lastBeforeWindow.AsSpan(0, shop.MachineCount).CopyTo(cursor);
        for (int place = WindowStart; place < WindowEnd; place++)
        {
            int option = sequence[place - WindowStart], machine = shop.OptionMachine[option];
            int node = order[place] = Node.HandleOf(shop.OptionOperation[option]);
            Nodes[node].Place = place;
            Assign(node, option);
            Link(node, cursor[machine]);
            cursor[machine] = node;
        }
        UpdateAll();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Assign(int node, int option)
    {
        options.At(Node.IndexOf(node)) = option;
        Nodes[node].Duration = Shop.OptionDuration.At(option);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int node, int after)
    {
        Nodes all = Nodes;
        int next = all[after].MachineNext;
        (all[node].MachinePrevious, all[node].MachineNext) = (after, next);
        all[after].MachineNext = all[next].MachinePrevious = node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int node)
    {
        Nodes all = Nodes;
        (int previous, int next) = (all[node].MachinePrevious, all[node].MachineNext);
        all[previous].MachineNext = next;
        all[next].MachinePrevious = previous;
    }
}
