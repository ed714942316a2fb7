using System.Runtime.CompilerServices;
using FastKernel.Graphs;
using FastKernel.LocalSearch.Insertion;

namespace FastKernel.LocalSearch.Learning;

/// <summary>
/// Simulated annealing for a shop with a learning effect, where any move changes durations and so any operation can matter.
/// It minimises the makespan plus a share of the mean machine's work, which rewards the many moves that save time off the
/// critical path.
/// </summary>
/// <remarks>
/// The rise that a move may cause is drawn first. Estimates from the heads, the tails and the <see cref="ShiftSums"/> then
/// discard about nine proposals in ten without touching the graph. The rest are made, timed exactly, and kept or undone.
/// </remarks>
internal sealed partial class Annealer(InsertionGraph graph, InstanceSize capacity)
{
    /// <summary>What the mean machine's work counts beside the makespan.</summary>
    private const float WorkShare = 0.5f;

    /// <summary>
    /// In 256ths: the proposals that go to critical operations, that keep the machine, and that exchange machines.
    /// </summary>
    private const int CriticalShare = 166, SlideShare = 76, ExchangeShare = 76;

    /// <summary>256 quantiles of the exponential distribution.</summary>
    private readonly float[] tolerances = Quantiles();

    private readonly ShiftSums shifts = new(graph, capacity);
    private readonly int[] savedEnds = new int[capacity.Operations], critical = new int[capacity.Operations + 1];

    /// <summary>By operation: a bit for each of its machines, modulo 64.</summary>
    private readonly ulong[] machineBits = new ulong[capacity.Operations];

    private Rng rng;
    private int criticalCount;
    private float workPrice;

    /// <summary>What the makespan plus the price of the added work may reach by the present proposal.</summary>
    private float limit;

    /// <summary>Starts from the graph as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(ulong seed)
    {
        Instance shop = graph.Shop;
        (rng, workPrice) = (new Rng(seed), WorkShare / shop.MachineCount);
        machineBits.AsSpan(0, shop.OperationCount).Clear();
        for (int option = 0; option < shop.OptionCount; option++)
            machineBits[shop.OptionOperation[option]] |= 1UL << shop.OptionMachine[option];
        for (int machine = 0; machine < shop.MachineCount; machine++) shifts.Update(machine);
        FindCritical();
    }

    /// <summary>
    /// Makes some proposals at a temperature in ticks. It returns early once the makespan is below <paramref name="record"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int proposals, float temperature, int record)
    {
        int[] offsets = graph.Shop.OptionOffsets;
        for (; proposals > 0 && graph.Makespan >= record; proposals--)
        {
            // One draw serves all of a proposal's choices: a byte each for four of them, and the high half for the operation.
            ulong bits = rng.Next();
            int anyOperation = (int)((bits >> 32) * (uint)graph.None >> 32);
            int onPath = critical.At((int)((bits >> 32) * (uint)criticalCount >> 32));
            int operation = anyOperation + ((onPath - anyOperation) & (((byte)bits - CriticalShare) >> 31));
            limit = graph.Makespan + temperature * tolerances.At((byte)(bits >> 8));
            int kind = (byte)(bits >> 16), pick = (byte)(bits >> 24);
            int first = offsets.At(operation), others = offsets.At(operation + 1) - first - 1;
            if (kind < SlideShare || others == 0)
            {
                if ((pick & 1) == 0) ProposeLater(operation);
                else ProposeEarlier(operation);
                continue;
            }
            int option = first + (others < 16 ? pick * others >> 8 : rng.Below(others));
            option -= (graph.Option.At(operation) - 1 - option) >> 31;
            if (kind < SlideShare + ExchangeShare) ProposeExchange(operation, option);
            else ProposeTransfer(operation, option);
        }
    }

    private static float[] Quantiles()
    {
        var quantiles = new float[256];
        for (int i = 0; i < quantiles.Length; i++) quantiles[i] = (float)-Math.Log((i + 0.5) / quantiles.Length);
        return quantiles;
    }

    /// <summary>Makes a move and, for an exchange, its counter-move, which together add <paramref name="work"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(int work, Relocation move, Relocation? counter = null)
    {
        int makespan = graph.Makespan, from = graph.MachineOf(move.Operation), to = graph.Shop.OptionMachine.At(move.Option);
        Relocation back = graph.PlaceOf(move.Operation);
        if (!graph.TryMove(move)) return;
        graph.Ends.AsSpan(0, graph.None).CopyTo(savedEnds);
        Relocation counterBack = counter is null ? default : graph.PlaceOf(counter.Value.Operation);
        if (counter is null || graph.TryMove(counter.Value))
        {
            if (graph.UpdateEnds() + workPrice * work <= limit)
            {
                shifts.Update(to);
                if (from != to) shifts.Update(from);
                FindCritical();
                return;
            }
            if (counter is not null) graph.TryMove(counterBack);
        }
        graph.TryMove(back);
        graph.RestoreEnds(savedEnds, makespan);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCritical()
    {
        graph.UpdateTails();
        int[] ends = graph.Ends, tails = graph.Tails, weights = graph.Weight, found = critical;
        int count = 0;
        for (int operation = 0, none = graph.None, shorter = graph.Makespan - 1; operation < none; operation++)
        {
            found.At(count) = operation;
            count -= (shorter - (ends.At(operation) - weights.At(operation) + tails.At(operation))) >> 31;
        }
        criticalCount = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCritical(int operation) =>
        graph.Ends.At(operation) - graph.Weight.At(operation) + graph.Tails.At(operation) == graph.Makespan;
}
