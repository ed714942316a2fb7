namespace FastKernel.Formats;

/// <summary>
/// Finds the entries of a schedule file in an instance: by their numbers where they have them, else by their names.
/// </summary>
/// <param name="shop">The instance.</param>
/// <param name="report">Told of each name that is unknown, or that contradicts its number.</param>
internal sealed class ScheduleResolver(Instance shop, Action<ScheduleEntry, Violation> report)
{
    /// <summary>Finding the nearest name costs a pass over all names, so only the first unknown ones get it.</summary>
    private int suggestionsLeft = 10;

    private Dictionary<string, int> Jobs => field ??= Index(Enumerable.Range(0, shop.JobCount), shop.JobName);

    private Dictionary<string, int> Machines => field ??= Index(Enumerable.Range(0, shop.MachineCount), shop.MachineName);

    private Dictionary<string, int>?[] Operations => field ??= new Dictionary<string, int>?[shop.JobCount];

    public Schedule Resolve(IReadOnlyList<ScheduleEntry> entries)
    {
        var operations = new List<ScheduledOperation>(entries.Count);
        foreach (ScheduleEntry entry in entries)
        {
            if (OperationOf(entry) is not int operation) continue;
            int? machine = entry.Machine
                ?? Find(entry, Machines, entry.MachineName!, "machine", ViolationKind.Machine, operation);
            if (machine is null) continue;
            if (entry.Machine >= 0 && machine < shop.MachineCount)
                Agrees(entry.MachineName, shop.MachineName(machine.Value), entry, operation, ViolationKind.Machine, "machine");
            operations.Add(new ScheduledOperation(operation, machine.Value, entry.Start, entry.End, entry.Position ?? 0));
        }
        return new Schedule(shop, [.. operations]);
    }

    /// <summary>Each name also answers to what a CSV cell makes of it.</summary>
    private static Dictionary<string, int> Index(IEnumerable<int> numbers, Func<int, string> name)
    {
        var index = numbers.ToDictionary(name);
        foreach (int number in numbers) index.TryAdd(CsvText.AsRead(name(number)), number);
        return index;
    }

    private int? OperationOf(ScheduleEntry entry)
    {
        const ViolationKind Kind = ViolationKind.UnknownOperation;
        if (entry.Operation is not int operation)
        {
            if (Find(entry, Jobs, entry.JobName!, "job", Kind, -1) is not int job) return null;
            return Find(entry, Operations[job] ??= Index(shop.OperationsOf(job).ToArray(), shop.OperationName),
                entry.OperationName!, "operation", Kind, -1);
        }
        if (operation < 0 || operation >= shop.OperationCount) return operation;
        if (Agrees(entry.JobName, shop.JobName(shop.JobOf(operation)), entry, operation, Kind, "job"))
            Agrees(entry.OperationName, shop.OperationName(operation), entry, operation, Kind, "operation");
        return operation;
    }

    private int? Find(
        ScheduleEntry entry, Dictionary<string, int> index, string name, string what, ViolationKind kind, int operation)
    {
        if (index.TryGetValue(name, out int number)) return number;
        string nearest = suggestionsLeft-- > 0 ? Spelling.Suggest(name, index.Keys) : "";
        report(entry, new(kind, operation, $"unknown {what} {Words.Quote(name)}{nearest}"));
        return null;
    }

    /// <summary>A shop may be published with its things counted from 0 or from 1, so numerals contradict nothing.</summary>
    private bool Agrees(string? given, string actual, ScheduleEntry entry, int operation, ViolationKind kind, string what)
    {
        if (given is null || given == actual || WholeNumber.IsDigits(given) || WholeNumber.IsDigits(actual)) return true;
        report(entry, new(kind, operation, $"by its number the {what} is {Words.Quote(actual)}, but the file calls it "
            + $"{Words.Quote(given)}; remove the number to go by the name"));
        return false;
    }
}
