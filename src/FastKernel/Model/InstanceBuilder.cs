using System.Runtime.InteropServices;

namespace FastKernel;

/// <summary>
/// Collects machines, jobs and operations, and makes an <see cref="Instance"/> of them. Each <c>Add</c> returns the
/// number of what it added, counted from 0. Invalid input throws an <see cref="InputException"/> and adds nothing.
/// </summary>
public sealed class InstanceBuilder
{
    private readonly List<string?> machineNames = [], jobNames = [], operationNames = [], families = [];
    private readonly List<int> machineReady = [], jobRelease = [], lastOperation = [], operationJob = [], release = [];
    private readonly List<int> optionOffsets = [0], optionMachine = [], optionDuration = [], arcFrom = [], arcTo = [];
    private readonly List<SetupEntry> setups = [];
    private readonly HashSet<(int Machine, string? From, string To)> setupPairs = [];
    private readonly List<(int Machine, int From, int To)> downtime = [];

    /// <summary>Adds a machine that does nothing before <paramref name="readyTime"/>.</summary>
    public int AddMachine(string? name = null, int readyTime = 0)
    {
        CheckRoom(machineReady.Count + 1, Limits.Machines, "machines");
        CheckTime(readyTime, "a machine's ready time");
        machineNames.Add(name);
        machineReady.Add(readyTime);
        return machineReady.Count - 1;
    }

    /// <summary>Adds a job of which no operation starts before <paramref name="release"/>.</summary>
    public int AddJob(string? name = null, int release = 0)
    {
        CheckRoom(jobRelease.Count + 1, Limits.Jobs, "jobs");
        CheckTime(release, "a job's release");
        jobNames.Add(name);
        jobRelease.Add(release);
        lastOperation.Add(-1);
        return jobRelease.Count - 1;
    }

    /// <summary>Adds an operation on one machine, after the job's previous operation.</summary>
    public int AddOperation(int job, int machine, int duration) => AddOperation(job, [(machine, duration)]);

    /// <summary>Adds an operation that runs on any one of its options.</summary>
    /// <param name="job">The job that it belongs to.</param>
    /// <param name="options">The machines that can run it, each with the duration there.</param>
    /// <param name="name">Its name, unique in the job.</param>
    /// <param name="family">The family by which setups are charged.</param>
    /// <param name="followsPrevious">False if only <see cref="AddPrecedence"/> gives its predecessors.</param>
    public int AddOperation(
        int job, ReadOnlySpan<(int Machine, int Duration)> options,
        string? name = null, string? family = null, bool followsPrevious = true)
    {
        CheckIndex(job, jobRelease.Count, "job");
        CheckRoom(operationJob.Count + 1, Limits.Operations, "operations");
        CheckRoom((long)optionMachine.Count + options.Length, Limits.Options, "machine options");
        AddOptions(options);

        int operation = operationJob.Count;
        operationJob.Add(job);
        release.Add(jobRelease[job]);
        operationNames.Add(name);
        families.Add(family);
        if (followsPrevious && lastOperation[job] >= 0) AddPrecedence(lastOperation[job], operation);
        return lastOperation[job] = operation;
    }

    /// <summary>Makes one operation wait for the end of another of the same job.</summary>
    public void AddPrecedence(int before, int after)
    {
        CheckIndex(before, operationJob.Count, "operation");
        CheckIndex(after, operationJob.Count, "operation");
        CheckRoom(arcFrom.Count + 1, Limits.Arcs, "precedences");
        if (operationJob[before] != operationJob[after])
            throw new InputException(
                $"operations {before} and {after} are in different jobs, and a precedence stays within one job");
        arcFrom.Add(before);
        arcTo.Add(after);
    }

    /// <summary>
    /// Adds the setup that a machine needs directly before an operation of family <paramref name="to"/> when its previous
    /// operation was of family <paramref name="from"/>, or, if that is null, when it is the machine's first operation.
    /// </summary>
    public void AddSetup(int machine, string? from, string to, int duration)
    {
        ArgumentNullException.ThrowIfNull(to);
        CheckIndex(machine, machineReady.Count, "machine");
        CheckTime(duration, "a setup's duration");
        if (!setupPairs.Add((machine, from, to)))
            throw new InputException(
                $"the setup {(from is null ? "at the start" : $"from '{from}'")} to '{to}' is given twice for one machine");
        setups.Add(new SetupEntry(machine, from, to, duration));
    }

    /// <summary>Adds a period <c>[from, to)</c> that no operation or setup of the machine may overlap.</summary>
    public void AddDowntime(int machine, int from, int to)
    {
        CheckIndex(machine, machineReady.Count, "machine");
        CheckTime(from, "the start of a downtime");
        CheckTime(to, "the end of a downtime");
        if (to < from) throw new InputException($"a downtime ends at {to}, before its start at {from}");
        if (to > from) downtime.Add((machine, from, to));
    }

    /// <summary>Makes the instance. The builder can go on and build again.</summary>
    /// <exception cref="InputException">
    /// A job is empty, a name repeats, precedences form a cycle, or times could overflow.
    /// </exception>
    public Instance Build()
    {
        if (operationJob.Count == 0) throw new InputException("the instance has no operations");
        int count = operationJob.Count;
        var optionOperation = new int[optionMachine.Count];
        for (int operation = 0; operation < count; operation++)
            optionOperation.AsSpan(optionOffsets[operation]..optionOffsets[operation + 1]).Fill(operation);
        (Adjacency predecessors, Adjacency successors) = Precedences.Group(count, Items(arcFrom), Items(arcTo));
        int[] order = Precedences.Sort(predecessors, successors, out int onCycle);

        var shop = new Instance
        {
            OptionOffsets = [.. optionOffsets],
            OptionOperation = optionOperation,
            OptionMachine = [.. optionMachine],
            OperationJob = [.. operationJob],
            JobOperations = Adjacency.Group(jobRelease.Count, Items(operationJob)),
            MachineOptions = Adjacency.Group(machineReady.Count, Items(optionMachine)),
            Predecessors = predecessors,
            Successors = successors,
            TopologicalOrder = order,
            Names = new InstanceNames([.. jobNames], [.. machineNames], IfAny(operationNames), IfAny(families)),
        };
        if (onCycle >= 0)
            throw new InputException($"the precedences form a cycle through {shop.Describe(onCycle)}") { Operation = onCycle };
        if (lastOperation.IndexOf(-1) is >= 0 and int empty)
            throw new InputException($"job '{shop.JobName(empty)}' has no operations");
        shop.SetTimes([.. optionDuration], [.. jobRelease], [.. release], [.. machineReady], [.. setups], [.. downtime]);
        CheckNames(shop);
        return shop;
    }

    /// <summary>Holds one operation back beyond its job's release, as replanning does behind work that has started.</summary>
    internal void Delay(int operation, int earliestStart) => release[operation] = Math.Max(release[operation], earliestStart);

    /// <summary>Makes room for what a reader has counted, which spares a large instance the copies of growing lists.</summary>
    internal void Reserve(int operations, int options, int arcs)
    {
        operationNames.EnsureCapacity(operations);
        families.EnsureCapacity(operations);
        foreach (List<int> list in new[] { operationJob, release, optionOffsets }) list.EnsureCapacity(operations + 1);
        foreach (List<int> list in new[] { optionMachine, optionDuration }) list.EnsureCapacity(options);
        foreach (List<int> list in new[] { arcFrom, arcTo }) list.EnsureCapacity(arcs);
    }

    private void AddOptions(ReadOnlySpan<(int Machine, int Duration)> options)
    {
        if (options.IsEmpty) throw new InputException("an operation has no machine option");
        foreach ((int machine, int duration) in options)
        {
            CheckIndex(machine, machineReady.Count, "machine");
            CheckTime(duration, "a duration");
        }

        int first = optionMachine.Count;
        foreach ((int machine, int duration) in options)
        {
            optionMachine.Add(machine);
            optionDuration.Add(duration);
        }
        Span<int> machines = Items(optionMachine)[first..];
        machines.Sort(Items(optionDuration)[first..]);
        for (int i = 1; i < machines.Length; i++)
        {
            if (machines[i] != machines[i - 1]) continue;
            string cause = $"an operation lists machine '{machineNames[machines[i]] ?? $"{machines[i]}"}' twice";
            optionMachine.RemoveRange(first, options.Length);
            optionDuration.RemoveRange(first, options.Length);
            throw new InputException(cause);
        }
        optionOffsets.Add(optionMachine.Count);
    }

    private static void CheckNames(Instance shop)
    {
        if (IfAny(shop.Names.Machines) is not null && FirstRepeat(shop.MachineCount, shop.MachineName) is int machine)
            throw new InputException($"two machines are named '{shop.MachineName(machine)}'");
        if (IfAny(shop.Names.Jobs) is not null && FirstRepeat(shop.JobCount, shop.JobName) is int job)
            throw new InputException($"two jobs are named '{shop.JobName(job)}'") { Operation = shop.OperationsOf(job)[0] };
        if (shop.Names.Operations is null) return;

        // One small set, emptied job by job, stays in the cache where a set of a million names would not.
        var seen = new HashSet<string>();
        for (int owner = 0; owner < shop.JobCount; owner++)
        {
            foreach (int operation in shop.OperationsOf(owner))
                if (!seen.Add(shop.OperationName(operation)))
                    throw new InputException($"{shop.Describe(operation)} is given twice") { Operation = operation };
            if (seen.Count > 1000) seen = [];
            seen.Clear();
        }
    }

    private static int? FirstRepeat<T>(int count, Func<int, T> key)
    {
        var seen = new HashSet<T>();
        for (int i = 0; i < count; i++)
            if (!seen.Add(key(i))) return i;
        return null;
    }

    private static Span<int> Items(List<int> list) => CollectionsMarshal.AsSpan(list);

    private static string?[]? IfAny(IReadOnlyList<string?> names) => names.Any(name => name is not null) ? [.. names] : null;

    private static void CheckIndex(int index, int count, string what)
    {
        if ((uint)index >= (uint)count)
            throw new InputException($"{what} {index} is out of range: there are {count}, counted from 0");
    }

    private static void CheckRoom(long count, int limit, string what)
    {
        if (count > limit) throw new InputException($"an instance can have at most {limit:N0} {what}");
    }

    private static void CheckTime(int time, string what)
    {
        if (time < 0) throw new InputException($"{what} is negative ({time})");
        if (time > Limits.Horizon)
            throw new InputException(
                $"{what} ({time}) is past the horizon limit of {Limits.Horizon} ticks; use a coarser time unit");
    }
}
