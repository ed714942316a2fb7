namespace FastKernel.Studies.Records;

internal static class MachineOrders
{
    /// <summary>
    /// A sequence that keeps each machine's order of options, or null if the orders contradict the precedences.
    /// </summary>
    public static int[]? Merge(Instance shop, IEnumerable<IEnumerable<int>> machines)
    {
        Queue<int>[] queues = [.. machines.Select(options => new Queue<int>(options))];
        var done = new bool[shop.OperationCount];
        List<int> sequence = [];
        bool CanStart(Queue<int> queue) =>
            queue.TryPeek(out int option)
            && shop.PredecessorsOf(shop.OptionOperation[option]).ToArray().All(before => done[before]);

        while (queues.FirstOrDefault(CanStart) is { } queue)
        {
            sequence.Add(queue.Dequeue());
            done[shop.OptionOperation[sequence[^1]]] = true;
        }
        return queues.All(queue => queue.Count == 0) ? [.. sequence] : null;
    }
}
