namespace FastKernel.Formats;

/// <summary>
/// The arcs of a file that lists operations without their jobs. A job is what the arcs say it is, or else a connected
/// component. Jobs are numbered in the order of their first operations.
/// </summary>
internal sealed class ArcList(int operations, int expectedArcs = 0)
{
    private readonly List<(int Before, int After, int Line)> arcs = new(expectedArcs);

    /// <summary>A union-find forest in which each root is the first operation of its job.</summary>
    private readonly int[] parent = [.. Enumerable.Range(0, operations)];

    private readonly Dictionary<int, int> memberOfLabel = [];
    private int?[]? labels;

    public static bool JobsAreConnected(Instance shop)
    {
        var forest = new ArcList(shop.OperationCount);
        for (int operation = 0; operation < shop.OperationCount; operation++)
            foreach (int next in shop.Successors[operation]) forest.Join(operation, next);
        return Enumerable.Range(0, shop.OperationCount)
            .Count(operation => forest.parent[operation] == operation) == shop.JobCount;
    }

    public void Add(int before, int after, int? job, int line)
    {
        foreach (int operation in (ReadOnlySpan<int>)[before, after])
        {
            if ((uint)operation >= (uint)parent.Length)
                throw new InputException(
                    $"operation {operation} is out of range: the operations are numbered from 0 to {parent.Length - 1}");
            if (job is int label) Label(operation, label);
        }
        arcs.Add((before, after, line));
        Join(before, after);
    }

    /// <summary>
    /// Adds the jobs, and returns the job of each operation. One with no arc takes the lowest label that is free.
    /// </summary>
    public int[] AddJobs(ShopDraft draft)
    {
        var jobs = new int[parent.Length];
        for (int operation = 0, free = 0; operation < jobs.Length; operation++)
        {
            if (Root(operation) is int root && root != operation)
            {
                jobs[operation] = jobs[root];
                continue;
            }
            while (memberOfLabel.ContainsKey(free)) free++;
            jobs[operation] = draft.Builder.AddJob(labels is null ? null : (labels[operation] ?? free++).Text());
        }
        return jobs;
    }

    public void AddPrecedences(ShopDraft draft)
    {
        foreach ((int before, int after, int line) in arcs)
        {
            draft.Line = line;
            draft.Builder.AddPrecedence(before, after);
        }
        draft.LineOfCycle = LineOfCycle;
    }

    /// <summary>The line of an arc that leads back to an operation, if it is on a cycle.</summary>
    private int? LineOfCycle(int operation)
    {
        Adjacency leaving = Adjacency.Group(parent.Length, [.. arcs.Select(arc => arc.Before)]);
        var reached = new bool[parent.Length];
        for (var open = new Queue<int>([operation]); open.TryDequeue(out int before);)
        {
            foreach (int arc in leaving[before])
            {
                (_, int after, int line) = arcs[arc];
                if (after == operation) return line;
                if (!reached[after]) open.Enqueue(after);
                reached[after] = true;
            }
        }
        return null;
    }

    private void Label(int operation, int label)
    {
        if (label < 0) throw new InputException($"the job number {label} is negative");
        labels ??= new int?[parent.Length];
        if (labels[operation] is int earlier && earlier != label)
            throw new InputException($"operation {operation} is in job {label} here, but in job {earlier} in an earlier arc");
        labels[operation] = label;
        if (!memberOfLabel.TryAdd(label, operation)) Join(memberOfLabel[label], operation);
    }

    private void Join(int one, int other)
    {
        (one, other) = (Root(one), Root(other));
        parent[Math.Max(one, other)] = Math.Min(one, other);
    }

    private int Root(int operation)
    {
        while (parent[operation] != operation) operation = parent[operation] = parent[parent[operation]];
        return operation;
    }
}
