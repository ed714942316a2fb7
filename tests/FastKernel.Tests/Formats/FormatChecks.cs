using System.Text;
using FastKernel.Formats;

namespace FastKernel.Tests.Formats;

/// <summary>What the tests of the readers and writers share.</summary>
internal static class FormatChecks
{
    public static string Sample(string name) => Folders.Repository($"tests/FastKernel.Tests/Formats/Samples/{name}");

    /// <summary>Jobs, options and arcs by number, for comparing files that name things differently.</summary>
    public static string[] Numbers(Instance shop) =>
    [
        $"{shop.JobCount} jobs, {shop.MachineCount} machines",
        .. Enumerable.Range(0, shop.OperationCount).Select(operation =>
            $"job {shop.JobOf(operation)} on {List(shop.MachinesOf(operation))} for {List(shop.DurationsOf(operation))} "
            + $"after {List([.. shop.PredecessorsOf(operation).ToArray().Order()])}"),
    ];

    /// <summary>Everything about an instance by name, in an order that does not depend on the order of its machines.</summary>
    public static string[] Facts(Instance shop)
    {
        var facts = new List<string>();
        for (int operation = 0; operation < shop.OperationCount; operation++)
        {
            string name = $"{shop.JobName(shop.JobOf(operation))}/{shop.OperationName(operation)}";
            facts.Add($"{name} is number {operation}, of family {shop.FamilyOf(operation)}, from {shop.Release[operation]}");
            foreach (int before in shop.PredecessorsOf(operation)) facts.Add($"{name} after {shop.OperationName(before)}");
            for (int option = 0; option < shop.MachinesOf(operation).Length; option++)
                facts.Add($"{name} on {shop.MachineName(shop.MachinesOf(operation)[option])} for "
                    + $"{shop.DurationsOf(operation)[option]}");
        }
        facts.AddRange(
            Enumerable.Range(0, shop.MachineCount).Select(m => $"{shop.MachineName(m)} ready at {shop.ReadyTimeOf(m)}"));
        facts.AddRange(
            shop.Setups?.Entries.Select(s => $"{shop.MachineName(s.Machine)} from {s.From} to {s.To} in {s.Duration}") ?? []);
        facts.AddRange(shop.Downtime?.Periods.Select(p => $"{shop.MachineName(p.Machine)} down {p.From} to {p.To}") ?? []);
        return [.. facts.Order(StringComparer.Ordinal)];
    }

    public static string Written(Instance shop, InstanceFormat format)
    {
        using var stream = new MemoryStream();
        InstanceWriter.Write(shop, stream, format);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static InputException Refused(Action action, int? line, string cause)
    {
        var error = Assert.Throws<InputException>(action);
        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
        return error;
    }

    private static string List(ReadOnlySpan<int> numbers) => string.Join(' ', numbers.ToArray());
}
