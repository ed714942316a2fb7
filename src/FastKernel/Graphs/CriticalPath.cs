using System.Runtime.CompilerServices;

namespace FastKernel.Graphs;

/// <summary>
/// One longest path through a graph's window, copied into flat arrays so that moves can be scored in vectors. It
/// occupies the indices from <see cref="Start"/> up to <see cref="End"/> in time order, with padding on both sides.
/// A <em>critical block</em> is a longest run of it on one machine.
/// </summary>
internal sealed class CriticalPath(int operationCapacity)
{
    private const int Padding = 8;

    public int[] Handles { get; } = new int[operationCapacity + 2 * Padding];

    public int[] Ends { get; } = new int[operationCapacity + 2 * Padding];

    public int[] Tails { get; } = new int[operationCapacity + 2 * Padding];

    /// <summary>The earliest start that each operation's job allows.</summary>
    public int[] JobHeads { get; } = new int[operationCapacity + 2 * Padding];

    /// <summary>The longest tail among each operation's job successors.</summary>
    public int[] JobTails { get; } = new int[operationCapacity + 2 * Padding];

    /// <summary>The first and last index of each block of two or more operations, latest block first.</summary>
    public (int First, int Last)[] Blocks { get; } = new (int, int)[operationCapacity / 2 + 1];

    public int BlockCount { get; private set; }

    public int Start { get; private set; }

    public int End { get; } = operationCapacity + Padding;

    /// <summary>Follows the graph back from its last critical operation. The bits decide where job and machine tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace<TKind>(ScheduleGraph graph, ulong randomBits)
        where TKind : struct, IGraphKind
    {
        Nodes all = graph.Nodes;
        (int index, int last, int blocks, int windowStart) = (End, End - 1, 0, graph.WindowStart);
        for (int handle = graph.LastCritical; ;)
        {
            ref Node node = ref all[handle];
            int jobHead = graph.JobLength<TKind, Forward>(all, handle), previous = node.MachinePrevious;
            Handles.At(--index) = handle;
            Ends.At(index) = node.End;
            Tails.At(index) = node.Tail;
            JobHeads.At(index) = jobHead;
            JobTails.At(index) = graph.JobLength<TKind, Backward>(all, handle);

            int machineHead = all[previous].End + (TKind.IsTimed ? graph.Setup(previous, graph.OptionOf(handle)) : 0);
            bool byMachine = machineHead + ((int)(randomBits >> index) & 1) > jobHead;
            if (byMachine && all[previous].Place >= windowStart)
            {
                handle = previous;
                continue;
            }

            Blocks.At(blocks) = (index, last);
            blocks += last > index ? 1 : 0;
            last = index - 1;
            if (byMachine) break;
            handle = TKind.HasJoins && node.JobPrevious == Node.Many
                ? LatestPredecessor(graph, handle, jobHead)
                : node.JobPrevious;
            if ((TKind.HasJoins && handle == Node.Many) || all[handle].Place < windowStart) break;
        }
        (Start, BlockCount) = (index, blocks);
    }

    /// <summary>A predecessor that ends at the job head, or <see cref="Node.Many"/> if the release sets it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int LatestPredecessor(ScheduleGraph graph, int handle, int jobHead)
    {
        foreach (int operation in graph.Shop.Predecessors[Node.IndexOf(handle)])
            if (graph.Nodes[Node.HandleOf(operation)].End == jobHead) return Node.HandleOf(operation);
        return Node.Many;
    }
}
