using System.Runtime.CompilerServices;
using FastKernel.Playouts;

namespace FastKernel.MonteCarlo;

/// <summary>
/// UCT (Kocsis and Szepesvári, 2006). A round descends to a node with untried children and tries a batch of them, one
/// in each lane. A full pool stops the tree's growth, not the search. Above level 1, a level runs the one below from
/// each step in turn, and follows the best sequence that it knows.
/// </summary>
internal sealed class TreeSearch : MonteCarloSearch
{
    private readonly Node[] pool;
    private readonly int[] path, trail, moves, makespans;

    private int nodeCount, lowest, highest;

    public TreeSearch(SearchWorker worker, BatchSampler sampler, MonteCarloSettings settings)
        : base(worker, sampler, settings)
    {
        pool = GC.AllocateUninitializedArray<Node>(settings.Nodes);
        (path, trail) = (new int[Sequences[0].Length], new int[Sequences[0].Length + 1]);
        (moves, makespans) = (new int[Kernel.Layout.SlotCount + settings.Width], new int[settings.Width]);
    }

    protected override void SearchOnce() => Search(Settings.Level, 0);

    /// <summary>Completes the first options of the level's sequence in the best way that it finds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Search(int level, int length)
    {
        int[] sequence = Sequences[level - 1];
        if (level == 1) return Grow(sequence, length);
        int best = int.MaxValue;
        for (int[] lower = Sequences[level - 2]; length < sequence.Length && !Stopped; length++)
        {
            sequence.AsSpan(0, length).CopyTo(lower);
            int makespan = Search(level - 1, length);
            if (makespan <= best) lower.CopyTo(sequence, 0);
            best = Math.Min(best, makespan);
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Grow(int[] sequence, int rootLength)
    {
        sequence.AsSpan(0, rootLength).CopyTo(path);
        (pool[0], nodeCount, lowest, highest) = (default, 1, int.MaxValue, 0);
        int best = int.MaxValue;
        for (int round = 0; round < Settings.Rounds && !Stopped; round++)
        {
            int node = trail[rootLength] = 0, length = rootLength;
            while (pool[node].ChildCount > 0 && pool[node].Tried == pool[node].ChildCount)
            {
                node = trail[length + 1] = Select(pool[node]);
                path[length++] = pool[node].Move;
            }
            if (pool[node].ChildCount == 0) Expand(ref pool[node], length);

            // With fewer untried children than lanes, the children take turns. With none, the playouts start at the node.
            int first = pool[node].FirstChild + pool[node].Tried;
            int fresh = Math.Min(Settings.Width, pool[node].ChildCount - pool[node].Tried);
            for (int i = 0; fresh > 0 && i < Settings.Width; i++) moves[i] = pool[first + i % fresh].Move;
            var opening = new Opening(path.AsSpan(0, length), fresh > 0 ? moves : []);
            int makespan = Play(opening, Settings.Width, path, best, makespans);
            if (makespan <= best) path.CopyTo(sequence, 0);
            best = Math.Min(best, makespan);
            if (Stopped) break;

            long sum = 0;
            for (int i = 0; i < makespans.Length; i++)
            {
                (lowest, highest, sum) = (Math.Min(lowest, makespans[i]), Math.Max(highest, makespans[i]), sum + makespans[i]);
                if (fresh > 0) pool[first + i % fresh].Record(1, makespans[i]);
            }
            pool[node].Tried += fresh;
            foreach (int above in trail.AsSpan(rootLength..(length + 1))) pool[above].Record(makespans.Length, sum);
        }
        return best;
    }

    /// <summary>
    /// UCB1, with the makespans seen so far spanning the rewards from 1 to 0, so that their unit does not matter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Select(in Node parent)
    {
        double bonus = Settings.Exploration * Math.Max(1, highest - lowest) * Math.Sqrt(Math.Log(parent.Visits));
        double least = double.MaxValue;
        int best = 0;
        for (int child = parent.FirstChild; child < parent.FirstChild + parent.ChildCount; child++)
        {
            double hope = pool[child].Mean - bonus * pool[child].Doubt;
            if (hope < least) (least, best) = (hope, child);
        }
        return best;
    }

    /// <summary>Gives a node its children, in random order, if the pool has room for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(ref Node node, int length)
    {
        int count = Kernel.ListCandidates(path.AsSpan(0, length), moves);
        if (count > pool.Length - nodeCount) return;
        (node.FirstChild, node.ChildCount) = (nodeCount, count);
        for (; count > 0; count--)
        {
            int pick = Worker.Rng.Below(count);
            pool[nodeCount++] = new Node { Move = moves[pick] };
            moves[pick] = moves[count - 1];
        }
    }

    /// <summary>A prefix, named by its last option. Its children are consecutive, and the first few have been tried.</summary>
    private struct Node
    {
        public int Move, FirstChild, ChildCount, Tried;
        public double Mean;
        public float Visits, Doubt;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Record(int playouts, long makespanSum)
        {
            Visits += playouts;
            Mean += (makespanSum - playouts * Mean) / Visits;
            Doubt = 1 / MathF.Sqrt(Visits);
        }
    }
}
