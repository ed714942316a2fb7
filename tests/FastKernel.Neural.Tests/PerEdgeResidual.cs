using FastKernel.Neural.Storage;

namespace FastKernel.Neural.Tests;

/// <summary>
/// Residual Scheduling as its paper states it: a node per operation, a message per edge, and features from the partial
/// schedule. It takes only the named tensors from the product, and shares no rows.
/// </summary>
internal sealed class PerEdgeResidual(Policy policy, Instance shop)
{
    private readonly TensorFile file = PolicyFile.From(policy);

    public double[] Scores(ReadOnlySpan<int> dispatched, int[] candidates)
    {
        var timeline = new Timeline(shop.Size);
        timeline.Reset(shop);
        var ends = new Dictionary<int, int>();
        foreach (int option in dispatched) ends[shop.OptionOperation[option]] = timeline.Append(option).End;
        int now = timeline.Peek(candidates[0]).Start;
        int[] nodes = [.. Enumerable.Range(0, shop.OperationCount)
            .Where(node => policy.Shape.KeepsDispatched || !ends.ContainsKey(node))];
        double unit = Math.Max(1, nodes.Max(node => shop.DurationsOf(node).ToArray().Max()));

        double[] OperationFeatures(int node)
        {
            bool left = !ends.TryGetValue(node, out int end);
            bool ready = left && shop.PredecessorsOf(node).ToArray().All(ends.ContainsKey) && timeline.Ready(node) <= now;
            double total = shop.OperationsOf(shop.JobOf(node)).ToArray().Sum(Mean);
            double[] status = policy.Shape.KeepsDispatched ? [One(!left && end > now), One(!left && end <= now)] : [];
            return
            [
                One(ready), One(left && !ready), Mean(node) / unit, ready ? (now - timeline.Ready(node)) / unit : 0,
                total > 0 ? WorkFrom(node) / total : 0, .. status,
            ];
        }

        double[][] operations = [.. nodes.Select(OperationFeatures)];
        double[][] machines = [.. Enumerable.Range(0, shop.MachineCount)
            .Select(machine => timeline.MachineFree(machine) - now).Select(
            left =>
                Linear("machine_input", [One(left <= 0), One(left > 0), Math.Max(left, 0) / unit, Math.Max(-left, 0) / unit]))];
        for (int layer = 0; layer < 3; layer++)
        {
            double[][] Relation(string name, double[][] from, int count, Func<int, int, bool> hasEdge) =>
                Mlp($"layers.{layer}.{name}", [.. Enumerable.Range(0, count).Select(
                    to => from.Where((_, source) => hasEdge(source, to)).Aggregate(new double[from[0].Length], Add))]);

            (operations, machines) = (
                Merge(
                    Relation("operation_to_operation", operations, nodes.Length, (u, v) =>
                        shop.JobOf(nodes[u]) == shop.JobOf(nodes[v])),
                    Relation("machine_to_operation", machines, nodes.Length, (m, v) => shop.FindOption(nodes[v], m) >= 0)),
                Merge(
                    Relation("operation_to_machine", operations, machines.Length, (v, m) => shop.FindOption(nodes[v], m) >= 0),
                    Relation("machine_to_machine", machines, machines.Length, (m, n) => m == n)));
        }

        return [.. candidates.Select(option => Linear("score.second", Leaky(Linear("score.first",
        [
            .. Linear("machine_output", machines[shop.OptionMachine[option]]),
            .. Linear("operation_output", operations[Array.IndexOf(nodes, shop.OptionOperation[option])]),
            shop.OptionDuration[option] / unit,
        ])))[0])];
    }

    private static double One(bool condition) => condition ? 1 : 0;

    private static double[] Add(double[] x, double[] y) => [.. x.Zip(y, (a, b) => a + b)];

    private static double[] Leaky(double[] x) => [.. x.Select(value => value > 0 ? value : value / 100)];

    private static double[][] Merge(double[][] x, double[][] y) => [.. x.Zip(y, Add).Select(Leaky)];

    private double Mean(int operation) => shop.DurationsOf(operation).ToArray().Average();

    private double WorkFrom(int operation) => Mean(operation) + shop.Successors[operation].ToArray().Sum(WorkFrom);

    private double[] Linear(string name, double[] x)
    {
        float[] matrix = file.Tensors[$"{name}.weight"].Values;
        return [.. file.Tensors[$"{name}.bias"].Values.Select((bias, row) =>
            bias + x.Select((value, k) => value * matrix[row * x.Length + k]).Sum())];
    }

    private double[][] Mlp(string name, double[][] sums)
    {
        double[][] hidden = [.. sums.Select(sum => Linear($"{name}.first", sum))];
        float[] scale = file.Tensors[$"{name}.norm.weight"].Values, shift = file.Tensors[$"{name}.norm.bias"].Values;
        for (int column = 0; column < scale.Length; column++)
        {
            double mean = hidden.Average(node => node[column]);
            double variance = hidden.Average(node => Math.Pow(node[column] - mean, 2));
            foreach (double[] node in hidden)
                node[column] = Math.Max(0, (node[column] - mean) / Math.Sqrt(variance + 1e-5) * scale[column] + shift[column]);
        }
        return [.. hidden.Select(node => Linear($"{name}.second", node))];
    }
}
