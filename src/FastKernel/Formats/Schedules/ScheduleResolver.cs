namespace FastKernel.Formats;

/// <summary>Finds the entries of a schedule file in an instance: by their numbers where they have them, else by their names.</summary>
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
            int? machine = entry.Machine ?? Find(entry, Machines, entry.MachineName!, "machine", ViolationKind.Machine, operation);
            if (machine is null) continue;
            if (entry.Machine >= 0 && machine < shop.MachineCount && Contradicts(entry.MachineName, shop.MachineName(machine.Value)))
                Contradiction(entry, ViolationKind.Machine, operation, $"machine {machine} is {Words.Quote(shop.MachineName(machine.Value))}", entry.MachineName!);
            operations.Add(new ScheduledOperation(operation, machine.Value, entry.Start, entry.End, entry.Position ?? 0));
        }
        return new Schedule(shop, [.. operations]);
    }

    /// <summary>The same shop may be published with its things counted from 0 or from 1, so numerals contradict nothing.</summary>
    private static bool Contradicts(string? given, string actual) =>
        given is not null && given != actual && !WholeNumber.IsDigits(given) && !WholeNumber.IsDigits(actual);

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
            return Find(entry, Operations[job] ??= Index(shop.OperationsOf(job).ToArray(), shop.OperationName), entry.OperationName!, "operation", Kind, -1);
        }
        if (operation < 0 || operation >= shop.OperationCount) return operation;
        if (Contradicts(entry.JobName, shop.JobName(shop.JobOf(operation))))
            Contradiction(entry, Kind, operation, $"operation {operation} is in job {Words.Quote(shop.JobName(shop.JobOf(operation)))}", entry.JobName!);
        else if (Contradicts(entry.OperationName, shop.OperationName(operation)))
            Contradiction(entry, Kind, operation, $"operation {operation} is {Words.Quote(shop.OperationName(operation))}", entry.OperationName!);
        return operation;
    }

    private int? Find(ScheduleEntry entry, Dictionary<string, int> index, string name, string what, ViolationKind kind, int operation)
    {
        if (index.TryGetValue(name, out int number)) return number;
        report(entry, new(kind, operation, $"unknown {what} {Words.Quote(name)}{(suggestionsLeft-- > 0 ? Spelling.Suggest(name, index.Keys) : "")}"));
        return null;
    }

    private void Contradiction(ScheduleEntry entry, ViolationKind kind, int operation, string fact, string given) =>
        report(entry, new(kind, operation, $"{fact} in the instance, but the file calls it {Words.Quote(given)}; remove the number to go by the name"));
}
