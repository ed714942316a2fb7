using System.Runtime.CompilerServices;

namespace FastKernel;

/// <summary>
/// The plain scalar rule for appending options to their machines at the earliest time, under every constraint.
/// Algorithms exchange schedules as a <em>sequence</em>: one option per operation, in an order that respects the
/// precedences. This class gives a sequence its times, and is the oracle for the vector kernels.
/// </summary>
internal sealed class Timeline(InstanceSize capacity)
{
    private readonly int[] ready = new int[capacity.Operations];
    private readonly int[] machineFree = new int[capacity.Machines];
    private readonly int[] lastOption = new int[capacity.Machines];
    private readonly int[] machineCount = new int[capacity.Machines];
    private Instance shop = null!;

    public int Makespan { get; private set; }

    public static Schedule ToSchedule(Instance shop, ReadOnlySpan<int> sequence)
    {
        var operations = new ScheduledOperation[shop.OperationCount];
        new Timeline(shop.Size).Play(shop, sequence, operations);
        return new Schedule(shop, operations);
    }

    public void Reset(Instance instance)
    {
        shop = instance;
        instance.Release.CopyTo(ready, 0);
        instance.MachineReady.CopyTo(machineFree, 0);
        lastOption.AsSpan(0, instance.MachineCount).Fill(-1);
        machineCount.AsSpan(0, instance.MachineCount).Clear();
        Makespan = 0;
    }

    /// <summary>Takes over the state of a timeline of the same capacity, for a search that branches.</summary>
    public void CopyFrom(Timeline other)
    {
        (shop, Makespan) = (other.shop, other.Makespan);
        other.ready.CopyTo(ready, 0);
        other.machineFree.CopyTo(machineFree, 0);
        other.lastOption.CopyTo(lastOption, 0);
        other.machineCount.CopyTo(machineCount, 0);
    }

    /// <summary>The later of the operation's release and the ends of those predecessors that were appended.</summary>
    public int Ready(int operation) => ready[operation];

    public int MachineFree(int machine) => machineFree[machine];

    /// <summary>Keeps an operation from starting before a time, until the next reset.</summary>
    public void Hold(int operation, int until) => ready[operation] = Math.Max(ready[operation], until);

    /// <summary>When the option would run if it were appended now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) Peek(int option)
    {
        int machine = shop.OptionMachine[option], operation = shop.OptionOperation[option];
        return Place(shop, option, ready[operation], machineFree[machine], lastOption[machine], machineCount[machine]);
    }

    /// <summary>
    /// When an option runs on a machine that is free after <paramref name="position"/> options, the last given or -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Start, int End) Place(Instance shop, int option, int ready, int free, int previous, int position)
    {
        int machine = shop.OptionMachine[option];
        int duration = shop.DurationAt(option, position);
        int setup = shop.Setups?.Between(machine, previous, option) ?? 0;
        int start = Math.Max(ready, free + setup);
        if (shop.Downtime is { } downtime) start = downtime.EarliestFit(machine, start - setup, setup + duration) + setup;
        return (start, start + duration);
    }

    /// <summary>Appends an option whose operation's predecessors are all appended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ScheduledOperation Append(int option)
    {
        (int start, int end) = Peek(option);
        int machine = shop.OptionMachine[option], operation = shop.OptionOperation[option];
        machineFree[machine] = end;
        lastOption[machine] = option;
        foreach (int next in shop.Successors[operation]) ready[next] = Math.Max(ready[next], end);
        Makespan = Math.Max(Makespan, end);
        return new ScheduledOperation(operation, machine, start, end, machineCount[machine]++);
    }

    /// <summary>
    /// Plays a sequence from the start, writes each operation at its number if asked, and returns the makespan.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Play(Instance instance, ReadOnlySpan<int> sequence, Span<ScheduledOperation> operations = default)
    {
        Reset(instance);
        foreach (int option in sequence)
        {
            ScheduledOperation placed = Append(option);
            if (!operations.IsEmpty) operations[placed.Operation] = placed;
        }
        return Makespan;
    }
}
