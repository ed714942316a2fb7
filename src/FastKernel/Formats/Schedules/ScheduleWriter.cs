using static FastKernel.Formats.JsonText;

namespace FastKernel.Formats;

/// <summary>Writes the operations of a schedule, in JSON or as a table.</summary>
internal static class ScheduleWriter
{
    /// <summary>The list under the key <c>operations</c>.</summary>
    public static void WriteJsonOperations(TextWriter text, Schedule schedule)
    {
        Instance shop = schedule.Instance;
        string[] jobs = [.. Enumerable.Range(0, shop.JobCount).Select(job => Quote(shop.JobName(job)))];
        string[] machines = [.. Enumerable.Range(0, shop.MachineCount).Select(machine => Quote(shop.MachineName(machine)))];
        WriteList(text, 2, schedule.Operations, entry =>
        {
            (int operation, int machine, int start, int end, int position) = entry;
            int job = shop.JobOf(operation);
            text.Write(
                $"{{ \"operation\": {operation}, \"job\": {job}, \"machine\": {machine}, \"start\": {start}, \"end\": {end}, "
                + $"\"operationName\": {Quote(shop.OperationName(operation))}, \"jobName\": {jobs[job]}, "
                + $"\"machineName\": {machines[machine]}, \"position\": {position} }}");
        });
    }

    /// <summary>A row per operation of a solver's schedule. Setups and a learning effect add their columns.</summary>
    public static void WriteCsv(TextWriter text, Schedule schedule)
    {
        Instance shop = schedule.Instance;
        int[]? setups = shop.Setups is null ? null : SetupsBefore(schedule, shop.Setups);
        string[] rate = shop.LearningEffect is double learning ? [Number(learning)] : [];
        string[] setupTitles = setups is null ? [] : ["family", "setup"];

        CsvText.MarkEncoding(text, shop);
        CsvText.WriteRow(text, ["job", "operation", "machine", "start", "end", "position", .. setupTitles,
            .. rate.Select(_ => "learning effect")]);
        foreach ((int operation, int machine, int start, int end, int position) in schedule.Span)
        {
            string[] setup = setups is null ? [] : [shop.FamilyOf(operation) ?? "", setups[operation].Text()];
            CsvText.WriteRow(text,
            [
                shop.JobName(shop.JobOf(operation)), shop.OperationName(operation), shop.MachineName(machine),
                start.Text(), end.Text(), position.Text(), .. setup, .. rate,
            ]);
        }
    }

    private static int[] SetupsBefore(Schedule schedule, SetupTable table)
    {
        Instance shop = schedule.Instance;
        int[] setups = new int[shop.OperationCount], previous = [.. Enumerable.Repeat(-1, shop.MachineCount)];
        foreach (ScheduledOperation entry in schedule.Operations.OrderBy(entry => (entry.Start, entry.End, entry.Position)))
        {
            int option = shop.FindOption(entry.Operation, entry.Machine);
            setups[entry.Operation] = table.Between(entry.Machine, previous[entry.Machine], option);
            previous[entry.Machine] = option;
        }
        return setups;
    }
}
