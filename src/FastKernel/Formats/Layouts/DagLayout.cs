using System.Runtime.InteropServices;

namespace FastKernel.Formats;

/// <summary>
/// An optional line of two numbers that carry nothing, <c>operations arcs machines</c>, a row <c>before after [job]</c>
/// per arc, and a row of options per operation. Everything counts from 0.
/// </summary>
internal sealed class DagLayout : RowLayout
{
    public override InstanceFormat Format => InstanceFormat.Dag;

    public override string Header => "operations arcs machines";

    public override bool FitsHeader(NumberTable table) =>
        HeaderRow(table) is int row && row < table.Count && table[row].Length == 3;

    public override RowFit Fit(NumberTable table, int row)
    {
        int headerRow = HeaderRow(table);
        ReadOnlySpan<int> header = table[headerRow], numbers = table[row];
        bool fits = row == headerRow ? header[0] > 0 && header[2] > 0
            : row - headerRow <= header[1] ? numbers.Length is 2 or 3
            : numbers.Length == 1 + 2L * numbers[0];
        return fits ? RowFit.Whole : RowFit.None;
    }

    public override void Read(NumberTable table, ShopDraft draft)
    {
        int firstArc = HeaderRow(table) + 1;
        ReadOnlySpan<int> header = table.Visit(firstArc - 1, draft);
        int operations = header[0], arcCount = header[1];
        ShopDraft.CheckCount(operations, Limits.Operations, "operations");
        ShopDraft.CheckCount(arcCount, Limits.Arcs, "arcs", least: 0);
        ShopDraft.CheckCount(header[2], Limits.Machines, "machines");
        table.ExpectRows(
            firstArc, arcCount + operations, $"{Words.Count(arcCount, "arc")} and {Words.Count(operations, "operation")}");
        draft.AddMachines(header[2], first: 0);
        draft.Reserve(operations, (table.NumbersFrom(firstArc + arcCount) - operations) / 2, arcCount);

        var arcs = new ArcList(operations, arcCount);
        for (int row = firstArc; row < firstArc + arcCount; row++)
        {
            ReadOnlySpan<int> arc = table.Visit(row, draft);
            if (arc.Length is not (2 or 3))
                throw new InputException($"an arc is 'before after [job]', not {Words.Count(arc.Length, "number")}");
            if (arc.Length != table[firstArc].Length) throw new InputException("some arcs give their job and some do not");
            arcs.Add(arc[0], arc[1], arc.Length == 3 ? arc[2] : null, draft.Line);
        }

        int[] jobs = arcs.AddJobs(draft);
        var options = new List<(int, int)>();
        for (int operation = 0; operation < operations; operation++)
        {
            ReadOnlySpan<int> row = table.Visit(firstArc + arcCount + operation, draft);
            TakeOptions(ref row, options, draft);
            if (!row.IsEmpty)
                throw new InputException($"the row has {Words.Count(row.Length, "number")} after the operation's options");
            draft.AddOperation(jobs[operation], CollectionsMarshal.AsSpan(options), operation.Text(), followsPrevious: false);
        }
        arcs.AddPrecedences(draft);
    }

    /// <summary>Writes the job column only where the arcs alone would split a job.</summary>
    public static void Write(TextWriter text, Instance shop)
    {
        bool withJobs = !ArcList.JobsAreConnected(shop);
        text.Write($"{(withJobs ? "" : "0 0\n")}{shop.OperationCount} {shop.Successors.Items.Length} {shop.MachineCount}\n");
        for (int operation = 0; operation < shop.OperationCount; operation++)
            foreach (int next in shop.Successors[operation])
                text.Write(withJobs ? $"{operation} {next} {shop.JobOf(operation)}\n" : $"{operation} {next}\n");
        for (int operation = 0; operation < shop.OperationCount; operation++)
        {
            WriteOptions(text, shop, operation, firstMachine: 0);
            text.Write('\n');
        }
    }

    private static int HeaderRow(NumberTable table) => table[0].Length == 2 ? 1 : 0;
}
