using FastKernel.Formats;

namespace FastKernel.Replanning;

/// <summary>An earlier schedule, matched by name to the operations and machines of the shop as it is now.</summary>
internal sealed class OldPlan
{
    private readonly Instance shop;
    private readonly Dictionary<string, int> machines;

    private OldPlan(Instance shop)
    {
        this.shop = shop;
        Slots = new Slot?[shop.OperationCount];
        machines = Index(shop.MachineCount, shop.MachineName, CsvText.AsRead);
    }

    /// <summary>Where each operation was planned; null for a new one.</summary>
    public Slot?[] Slots { get; }

    /// <summary>How many of the planned operations the shop no longer has.</summary>
    public int Removed { get; private set; }

    private Dictionary<(string Job, string Operation), int> Operations => field ??= Index<(string Job, string Operation)>(
        shop.OperationCount,
        operation => (shop.JobName(shop.JobOf(operation)), shop.OperationName(operation)),
        name => (CsvText.AsRead(name.Job), CsvText.AsRead(name.Operation)));

    public static OldPlan Of(Instance shop, Schedule previous)
    {
        Instance old = previous.Instance;
        if (old.Learning is null != shop.Learning is null) throw UnitsDiffer(null);
        var plan = new OldPlan(shop);
        foreach ((int operation, int machine, int start, int end, int position) in previous.Span)
        {
            if ((uint)operation >= (uint)old.OperationCount)
                throw new InputException($"the old plan lists operation {operation}, which its instance does not have");
            if ((uint)machine >= (uint)old.MachineCount)
                throw new InputException($"the old plan uses machine {machine}, which its instance does not have");
            int match = old == shop ? operation : plan.Find(old.JobName(old.JobOf(operation)), old.OperationName(operation));
            plan.Add(match, old == shop ? machine : plan.Find(old.MachineName(machine)), start, end, position);
        }
        return plan;
    }

    /// <summary>A file that has numbers alone is matched by them.</summary>
    public static OldPlan Of(Instance shop, ScheduleFile file)
    {
        if (file.LearningEffect is not null && shop.Learning is null) throw UnitsDiffer(file.Name);
        var plan = new OldPlan(shop);
        foreach (ScheduleEntry entry in file.Entries)
        {
            int operation = entry is { JobName: { } job, OperationName: { } name } ? plan.Find(job, name) : entry.Operation ?? -1;
            int machine = entry.MachineName is { } machineName ? plan.Find(machineName) : entry.Machine ?? -1;
            plan.Add(operation, machine, entry.Start, entry.End, entry.Position ?? 0, file.Name, entry.Line);
        }
        return plan;
    }

    /// <summary>
    /// All operations in an order that respects the precedences and, wherever they allow it, the old order of each
    /// machine. A new operation comes at the time when it could first start.
    /// </summary>
    public int[] Order(int now)
    {
        int count = shop.OperationCount;
        int[] byTime = ByTime(now), rank = new int[count], waiting = new int[count], nextOnMachine = new int[count];
        var behindOnMachine = new bool[count];
        var lastOnMachine = new int[shop.MachineCount];
        Array.Fill(nextOnMachine, -1);
        Array.Fill(lastOnMachine, -1);
        for (int i = 0; i < count; i++)
        {
            int operation = byTime[i];
            (rank[operation], waiting[operation]) = (i, shop.Predecessors[operation].Length);
            if (Slots[operation] is not { Option: >= 0 and int option }) continue;
            ref int last = ref lastOnMachine[shop.OptionMachine[option]];
            if (last >= 0) (nextOnMachine[last], behindOnMachine[operation]) = (operation, true);
            last = operation;
        }

        // An operation overtakes the one before it on its machine only when nothing else is free to go: new precedences
        // have then closed a cycle. Sorting by time would not do, since zero durations tie across machines.
        var open = new PriorityQueue<int, int>();
        void OpenIfReady(int operation)
        {
            if (waiting[operation] == 0) open.Enqueue(operation, rank[operation] + (behindOnMachine[operation] ? count : 0));
        }

        for (int operation = 0; operation < count; operation++) OpenIfReady(operation);
        var order = new int[count];
        for (int length = 0; length < count;)
        {
            int operation = open.Dequeue();
            if (waiting[operation]-- < 0) continue;
            order[length++] = operation;
            foreach (int next in shop.Successors[operation])
                if (--waiting[next] == 0) OpenIfReady(next);
            if (nextOnMachine[operation] is not (>= 0 and int follower)) continue;
            behindOnMachine[follower] = false;
            OpenIfReady(follower);
        }
        return order;
    }

    private int[] ByTime(int now)
    {
        var times = new (long Start, long End, int Position, int Operation)[shop.OperationCount];
        foreach (int operation in shop.TopologicalOrder)
        {
            if (Slots[operation] is { } slot)
            {
                times[operation] = (slot.Start, slot.End, slot.Position, operation);
                continue;
            }
            long start = Math.Max(now, shop.Release[operation]);
            foreach (int before in shop.Predecessors[operation]) start = Math.Max(start, times[before].End);
            times[operation] = (start, start + shop.DurationsOf(operation)[0], 0, operation);
        }
        Array.Sort(times);
        return Array.ConvertAll(times, time => time.Operation);
    }

    private int Find(string job, string operation) => Operations.GetValueOrDefault((job, operation), -1);

    private int Find(string machine) => machines.GetValueOrDefault(machine, -1);

    private void Add(int operation, int machine, int start, int end, int position, string? file = null, int? line = null)
    {
        if ((uint)operation >= (uint)Slots.Length) Removed++;
        else if (Slots[operation] is null) Slots[operation] = new Slot(shop.FindOption(operation, machine), start, end, position);
        else throw new InputException($"the old plan lists {shop.Describe(operation)} twice", file, line);
    }

    /// <summary>Each name also answers to what a CSV cell makes of it.</summary>
    private static Dictionary<TName, int> Index<TName>(int count, Func<int, TName> name, Func<TName, TName> inCell)
        where TName : notnull
    {
        Dictionary<TName, int> index = Enumerable.Range(0, count).ToDictionary(name);
        for (int i = 0; i < count; i++) index.TryAdd(inCell(name(i)), i);
        return index;
    }

    private static InputException UnitsDiffer(string? file) =>
        new("only one of the old plan and the instance has a learning effect, and so counts in hundredths", file);

    /// <summary>An operation's old place. The option is -1 if its machine is gone or can no longer run it.</summary>
    public readonly record struct Slot(int Option, int Start, int End, int Position);
}
