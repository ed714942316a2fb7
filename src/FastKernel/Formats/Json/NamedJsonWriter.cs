using static FastKernel.Formats.JsonText;

namespace FastKernel.Formats;

/// <summary>Writes FastKernel's own instance format.</summary>
internal static class NamedJsonWriter
{
    /// <param name="text">Where to write.</param>
    /// <param name="shop">The instance.</param>
    /// <param name="elsewhere">Setups or downtime, if a table of their own takes them.</param>
    public static void Write(TextWriter text, Instance shop, ShopFeatures elsewhere)
    {
        string[] machines = [.. Enumerable.Range(0, shop.MachineCount).Select(machine => Quote(shop.MachineName(machine)))];
        var setups = ((elsewhere.HasFlag(ShopFeatures.Setups) ? null : shop.Setups?.Entries) ?? [])
            .ToLookup(setup => setup.Machine);
        var downtime = ((elsewhere.HasFlag(ShopFeatures.Downtime) ? null : shop.Downtime?.Periods) ?? [])
            .ToLookup(period => period.Machine);

        text.Write($"{{\n  \"version\": {NamedJsonReader.Version},\n  \"machines\": ");
        WriteList(text, 2, Enumerable.Range(0, shop.MachineCount), machine =>
        {
            text.Write($"{{ \"name\": {machines[machine]}");
            if (shop.ReadyTimeOf(machine) > 0) text.Write($", \"ready\": {shop.ReadyTimeOf(machine)}");
            if (downtime.Contains(machine))
            {
                string periods = string.Join(", ", downtime[machine].Select(period => $"[{period.From}, {period.To}]"));
                text.Write($", \"downtime\": [{periods}]");
            }
            if (setups.Contains(machine))
            {
                text.Write(", \"setups\": ");
                WriteList(text, 3, setups[machine], setup =>
                {
                    string from = setup.From is null ? "" : $"\"from\": {Quote(setup.From)}, ";
                    text.Write($"{{ {from}\"to\": {Quote(setup.To)}, \"duration\": {setup.Duration} }}");
                });
            }
            text.Write(" }");
        });

        text.Write(",\n  \"jobs\": ");
        WriteList(text, 2, Enumerable.Range(0, shop.JobCount), job =>
        {
            text.Write($"{{ \"name\": {Quote(shop.JobName(job))}");
            if (shop.ReleaseOf(job) > 0) text.Write($", \"release\": {shop.ReleaseOf(job)}");
            text.Write(", \"operations\": ");
            WriteList(text, 3, shop.OperationsOf(job).ToArray(), operation => WriteOperation(text, shop, operation, machines));
            text.Write(" }");
        });
        text.Write("\n}\n");
    }

    private static void WriteOperation(TextWriter text, Instance shop, int operation, string[] machines)
    {
        text.Write($"{{ \"name\": {Quote(shop.OperationName(operation))}");
        if (shop.FamilyOf(operation) is { } family) text.Write($", \"family\": {Quote(family)}");
        text.Write(", \"durations\": { ");
        for (int option = 0; option < shop.MachinesOf(operation).Length; option++)
            text.Write($"{(option > 0 ? ", " : "")}{machines[shop.MachinesOf(operation)[option]]}: "
                + $"{shop.DurationsOf(operation)[option]}");
        text.Write(" }");
        if (!Losses.FollowsPrevious(shop, operation))
        {
            IEnumerable<string> names = shop.PredecessorsOf(operation).ToArray()
                .Select(before => Quote(shop.OperationName(before)));
            text.Write($", \"after\": [{string.Join(", ", names)}]");
        }
        text.Write(" }");
    }
}
