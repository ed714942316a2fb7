namespace FastKernel.Replanning;

/// <summary>
/// The operations of an old plan that started before <see cref="Now"/>, timed under the shop as it is today. One whose
/// old start has become impossible slides to the earliest start on the same machine; if that is no longer in the past,
/// or its machine or a predecessor is lacking, it counts as not started.
/// </summary>
internal sealed class StartedWork
{
    private readonly Instance shop;
    private readonly Timeline timeline;
    private readonly bool[] started;
    private readonly int[] lastOption;
    private readonly List<int> slid = [], reopened = [];

    public StartedWork(Instance shop, OldPlan plan, int[] order, int now)
    {
        (this.shop, Now) = (shop, now);
        Operations = new ScheduledOperation[shop.OperationCount];
        MachineCounts = new int[shop.MachineCount];
        started = new bool[shop.OperationCount];
        lastOption = new int[shop.MachineCount];
        Array.Fill(lastOption, -1);
        timeline = new Timeline(shop.Size);
        timeline.Reset(shop);

        foreach (int operation in order)
        {
            if (plan.Slots[operation] is not { } slot || slot.Start >= now) continue;
            if (!TryKeep(operation, slot)) reopened.Add(operation);
            else if (Operations[operation].Start != slot.Start) slid.Add(operation);
        }
        SetupsUnderWay = FindSetupsUnderWay(plan, order);
    }

    public int Now { get; }

    /// <summary>The started operations at their numbers; the other elements are blank.</summary>
    public ScheduledOperation[] Operations { get; }

    public int Count { get; private set; }

    /// <summary>How many operations each machine has started.</summary>
    public int[] MachineCounts { get; }

    /// <summary>For each machine that began a setup before now, the family that it is for and when it began.</summary>
    public (string Family, int Began)?[] SetupsUnderWay { get; }

    public int Makespan => timeline.Makespan;

    public bool Has(int operation) => started[operation];

    /// <summary>The earliest start that the clock, the release and the started predecessors leave to an operation.</summary>
    public int Ready(int operation) => Math.Max(Now, timeline.Ready(operation));

    /// <summary>From when the machine's next setup may run; in the past only if it is under way.</summary>
    public int MachineFree(int machine) => SetupsUnderWay[machine]?.Began ?? Math.Max(Now, timeline.MachineFree(machine));

    /// <summary>The family of the machine's last started operation, if there is one and it has one.</summary>
    public string? LastFamily(int machine) =>
        lastOption[machine] < 0 ? null : shop.FamilyOf(shop.OptionOperation[lastOption[machine]]);

    /// <summary>What could not be kept, for the result's notes.</summary>
    public IEnumerable<string> Notes()
    {
        if (slid.Count > 0)
            yield return $"Started, but moved later on the same machine since the old start no longer fits: {Name(slid)}.";
        if (reopened.Count > 0)
            yield return $"Started before {Now}, but planned again since the old place no longer fits: {Name(reopened)}.";
    }

    private string Name(List<int> operations) =>
        (operations.Count == 1 ? "" : $"{operations.Count} operations, first ") + shop.Describe(operations[0]);

    private bool TryKeep(int operation, OldPlan.Slot slot)
    {
        if (slot.Option < 0) return false;
        foreach (int before in shop.Predecessors[operation])
            if (!started[before]) return false;

        // The old start is before now, so holding an operation that is then not kept does not delay it.
        timeline.Hold(operation, slot.Start);
        if (timeline.Peek(slot.Option).Start >= Now) return false;
        int machine = shop.OptionMachine[slot.Option];
        (Operations[operation], started[operation], lastOption[machine]) = (timeline.Append(slot.Option), true, slot.Option);
        MachineCounts[machine]++;
        Count++;
        return true;
    }

    /// <summary>A setup lies directly before its operation, so the first one due on a machine may reach back past now.</summary>
    private (string, int)?[] FindSetupsUnderWay(OldPlan plan, int[] order)
    {
        var underWay = new (string, int)?[shop.MachineCount];
        if (shop.Setups is not { } setups) return underWay;
        var seen = new bool[shop.MachineCount];
        foreach (int operation in order)
        {
            if (started[operation] || plan.Slots[operation] is not { Option: >= 0 and int option } slot) continue;
            int machine = shop.OptionMachine[option];
            if (seen[machine]) continue;
            seen[machine] = true;
            int setup = setups.Between(machine, lastOption[machine], option);
            int began = (int)Math.Max((long)slot.Start - setup, timeline.MachineFree(machine));
            if (setup > 0 && began < Now && slot.Start >= Now) underWay[machine] = (shop.FamilyOf(operation)!, began);
        }
        return underWay;
    }
}
