using System.Globalization;
using System.Runtime.CompilerServices;

namespace FastKernel;

/// <summary>
/// A shop to schedule: operations that each take one of their (machine, duration) options, joined by precedences
/// within their job. It is immutable, so any number of threads and solvers can share it. Jobs, machines and
/// operations count from 0, and times are whole ticks of the user's unit.
/// </summary>
public sealed partial class Instance
{
    internal Instance()
    {
    }

    /// <summary>The number of jobs.</summary>
    public int JobCount => JobRelease.Length;

    /// <summary>The number of machines.</summary>
    public int MachineCount => MachineReady.Length;

    /// <summary>The number of operations in all jobs.</summary>
    public int OperationCount => OperationJob.Length;

    /// <summary>The dimensions that a reusable solver needs for this instance.</summary>
    public InstanceSize Size => new(JobCount, MachineCount, OperationCount, OptionCount);

    /// <summary>What this instance has beyond a plain job shop.</summary>
    public ShopFeatures Features { get; private set; }

    /// <summary>The learning rate, or null without a learning effect. With one, all times are in hundredths.</summary>
    public double? LearningEffect => Learning?.Rate;

    internal int OptionCount => OptionMachine.Length;

    /// <summary>Operation <c>v</c> has the options from <c>OptionOffsets[v]</c> up to the next offset, by machine.</summary>
    internal int[] OptionOffsets { get; init; } = [];

    internal int[] OptionOperation { get; init; } = [];

    internal int[] OptionMachine { get; init; } = [];

    /// <summary>Under a learning effect, the duration at the first position.</summary>
    internal int[] OptionDuration { get; private set; } = [];

    internal int[] OperationJob { get; init; } = [];

    /// <summary>Each job's operations in number order. They need not be consecutive, nor in precedence order.</summary>
    internal Adjacency JobOperations { get; init; }

    /// <summary>The options of each machine, in number order.</summary>
    internal Adjacency MachineOptions { get; init; }

    /// <summary>Precedence arcs by their end, in the order in which they were given.</summary>
    internal Adjacency Predecessors { get; init; }

    /// <summary>Precedence arcs by their start, in the order in which they were given.</summary>
    internal Adjacency Successors { get; init; }

    /// <summary>All operations, each after its predecessors.</summary>
    internal int[] TopologicalOrder { get; init; } = [];

    internal int[] JobRelease { get; private set; } = [];

    /// <summary>The earliest start of each operation: its job's release, or later in replanning.</summary>
    internal int[] Release { get; private set; } = [];

    /// <summary>Neither an operation nor a setup uses a machine before this.</summary>
    internal int[] MachineReady { get; private set; } = [];

    internal SetupTable? Setups { get; private set; }

    internal Calendar? Downtime { get; private set; }

    internal LearningCurve? Learning { get; private set; }

    /// <summary>No schedule without needless idle time ends later. At most <see cref="Limits.Horizon"/>.</summary>
    internal int Horizon { get; private set; }

    /// <summary>The mean duration over all options, by which policies make themselves independent of the unit.</summary>
    internal double MeanDuration { get; private set; }

    internal InstanceNames Names { get; init; } = new([], [], null, null);

    /// <summary>True if an option's start and end follow from the two ready times and its duration alone.</summary>
    internal bool HasPlainTiming => !Has(ShopFeatures.Setups | ShopFeatures.Downtime | ShopFeatures.Learning);

    /// <summary>The job that an operation belongs to.</summary>
    public int JobOf(int operation) => OperationJob[operation];

    /// <summary>The operations of a job.</summary>
    public ReadOnlySpan<int> OperationsOf(int job) => JobOperations[job];

    /// <summary>The machines that can run an operation, in rising order.</summary>
    public ReadOnlySpan<int> MachinesOf(int operation) => OptionMachine.AsSpan(OptionsOf(operation));

    /// <summary>The operation's duration on each of <see cref="MachinesOf"/>, before any learning.</summary>
    public ReadOnlySpan<int> DurationsOf(int operation) => OptionDuration.AsSpan(OptionsOf(operation));

    /// <summary>The operations that must end before this one starts.</summary>
    public ReadOnlySpan<int> PredecessorsOf(int operation) => Predecessors[operation];

    /// <summary>The time before which no operation of the job starts.</summary>
    public int ReleaseOf(int job) => JobRelease[job];

    /// <summary>The time before which the machine does nothing.</summary>
    public int ReadyTimeOf(int machine) => MachineReady[machine];

    /// <summary>The operation's setup family, if it has one.</summary>
    public string? FamilyOf(int operation) => Names.Families?[operation];

    /// <summary>The job's name; by default its number counted from 1.</summary>
    public string JobName(int job) => Names.Jobs[job] ?? Text(job + 1);

    /// <summary>The machine's name; by default its number counted from 0.</summary>
    public string MachineName(int machine) => Names.Machines[machine] ?? Text(machine);

    /// <summary>The operation's name, unique in its job; by default its place in the job counted from 1.</summary>
    public string OperationName(int operation) =>
        Names.Operations?[operation] ?? Text(JobOperations[OperationJob[operation]].BinarySearch(operation) + 1);

    /// <summary>
    /// This shop with a learning effect: the r-th operation on a machine takes <c>floor(100 p / r^rate + 1/2)</c>.
    /// All times of the new instance, releases, setups and downtime too, are in hundredths of the old unit.
    /// </summary>
    /// <exception cref="InputException">The rate is negative or not finite, or the horizon would overflow.</exception>
    public Instance WithLearningEffect(double rate) =>
        WithLearningEffect(rate, Learning is null ? LearningCurve.TicksPerUnit : 1, null);

    /// <summary>As the public overload, with the factor on all times and the machines' experience given.</summary>
    internal Instance WithLearningEffect(double rate, int scale, int[]? experience)
    {
        if (!double.IsFinite(rate) || rate < 0)
            throw new InputException(
                $"the learning rate must be a number of at least 0, not {rate.ToString(CultureInfo.InvariantCulture)}");
        CheckHorizon((long)Horizon * scale, " in hundredths");
        int[] Scaled(int[] times) => Array.ConvertAll(times, time => time * scale);

        var copy = (Instance)MemberwiseClone();
        copy.Learning = new LearningCurve(rate, OperationCount, experience ?? new int[MachineCount]);
        copy.SetTimes(
            Scaled(OptionDuration), Scaled(JobRelease), Scaled(Release), Scaled(MachineReady),
            [.. Setups?.Entries.Select(setup => setup with { Duration = setup.Duration * scale }) ?? []],
            [.. Downtime?.Periods.Select(period => (period.Machine, period.From * scale, period.To * scale)) ?? []]);
        return copy;
    }

    internal bool Has(ShopFeatures any) => (Features & any) != 0;

    internal Range OptionsOf(int operation) => OptionOffsets[operation]..OptionOffsets[operation + 1];

    /// <summary>The option of an operation on a machine, or -1.</summary>
    internal int FindOption(int operation, int machine) =>
        MachinesOf(operation).BinarySearch(machine) is >= 0 and int index ? OptionOffsets[operation] + index : -1;

    /// <summary>An option's duration with <paramref name="position"/> operations before it on its machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int DurationAt(int option, int position) =>
        Learning?.Duration(OptionDuration[option], OptionMachine[option], position) ?? OptionDuration[option];

    /// <summary>An operation as messages name it.</summary>
    internal string Describe(int operation) => $"operation '{OperationName(operation)}' of job '{JobName(JobOf(operation))}'";

    /// <summary>The last step of construction: takes all times, and derives the features and the horizon.</summary>
    internal void SetTimes(
        int[] durations, int[] jobRelease, int[] release, int[] machineReady, SetupEntry[] setups, (int, int, int)[] downtime)
    {
        (OptionDuration, JobRelease, Release, MachineReady) = (durations, jobRelease, release, machineReady);
        Setups = setups.Length > 0 ? new SetupTable(this, setups) : null;
        Downtime = downtime.Length > 0 ? new Calendar(MachineCount, downtime) : null;
        MeanDuration = durations.Average();

        int latestRelease = Math.Max(release.Max(), machineReady.Max());
        long horizon = Math.Max(Math.Max(latestRelease, Downtime?.To.Max() ?? 0), Setups?.Longest.Max() ?? 0);
        bool chains = Predecessors.Items.Length == OperationCount - JobCount;
        for (int operation = 0; operation < OperationCount; operation++)
        {
            long longest = 0;
            for (int option = OptionOffsets[operation]; option < OptionOffsets[operation + 1]; option++)
                longest = Math.Max(longest, (long)durations[option] + (Setups?.Longest[OptionMachine[option]] ?? 0));
            CheckHorizon(horizon += longest, "", operation);
            chains &= Predecessors[operation].Length <= 1 && Successors[operation].Length <= 1;
        }
        Horizon = (int)horizon;

        Features = (OptionCount > OperationCount ? ShopFeatures.Flexible : 0)
            | (chains ? 0 : ShopFeatures.Dag)
            | (latestRelease > 0 ? ShopFeatures.Releases : 0)
            | (Setups is null ? 0 : ShopFeatures.Setups)
            | (Downtime is null ? 0 : ShopFeatures.Downtime)
            | (Learning is null ? 0 : ShopFeatures.Learning);
    }

    private static void CheckHorizon(long horizon, string unit, int? operation = null)
    {
        if (horizon <= Limits.Horizon) return;
        string cause =
            $"the horizon could overflow: the times add up to more than {Limits.Horizon} ticks{unit}; use a coarser time unit";
        throw new InputException(cause) { Operation = operation };
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
