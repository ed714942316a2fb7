using FastKernel.Neural.Layers;

namespace FastKernel.Neural.Policies;

/// <summary>The heterogeneous GIN of Residual Scheduling (Ho et al., 2024).</summary>
/// <remarks>
/// A job's operations form a clique, so they all receive the same sum from operations, and those with the same eligible
/// machines, a <em>group</em>, receive the same sum from machines. These two MLPs therefore run on a row per job and per
/// group, which the norm counts once for each operation. Nothing is multiplied per operation.
/// </remarks>
internal static class ResidualNetwork
{
    // Row sets.
    public const int Operations = 0, Machines = 1, Jobs = 2, Groups = 3, Pairs = 4;

    // Inputs.
    public const int OperationInput = 0, MachineInput = 1, PairInput = 2;

    // Link lists, by what a row receives from.
    public const int OperationsOfJob = 0, OperationsOfMachine = 1, MachinesOfGroup = 2, JobOfOperation = 3, GroupOfOperation = 4;
    public const int JobOfPair = 5, GroupOfPair = 6, MachineOfPair = 7;

    public const int GinLayers = 3;

    public static Network Build(PolicyShape shape)
    {
        var net = new NetworkBuilder(rowSets: 5, linkLists: 8);
        int width = shape.Width;
        Tensor operations = net.Input(Operations, shape.KeepsDispatched ? 7 : 5);
        Tensor machines = net.Linear("machine_input", net.Input(Machines, 4), operations.Columns);
        Tensor pairs = net.Input(Pairs, shape.Extended ? Lookahead.Features : 1);

        for (int layer = 0; layer < GinLayers; layer++)
        {
            Tensor Mlp(string relation, Tensor sums, Activation activation = Activation.None, Tensor? addend = null)
            {
                string name = $"layers.{layer}.{relation}";
                Tensor hidden = net.NormRelu($"{name}.norm", net.Linear($"{name}.first", sums, width));
                return net.Linear($"{name}.second", hidden, width, activation, addend);
            }

            Tensor byJob = Mlp("operation_to_operation", net.Sum(Jobs, new Messages(operations, OperationsOfJob)));
            Tensor byMachine = Mlp("operation_to_machine", net.Sum(Machines, new Messages(operations, OperationsOfMachine)));
            Tensor byGroup = Mlp("machine_to_operation", net.Sum(Groups, new Messages(machines, MachinesOfGroup)));
            machines = Mlp("machine_to_machine", machines, Activation.LeakyRelu, byMachine);

            // After the last layer, only the candidates' embeddings are read.
            (int rows, int job, int group) =
                layer < GinLayers - 1 ? (Operations, JobOfOperation, GroupOfOperation) : (Pairs, JobOfPair, GroupOfPair);
            operations = net.Sum(rows, new Messages(byJob, job), new Messages(byGroup, group), Activation.LeakyRelu);
        }

        Tensor[] pair =
        [
            net.Linear("machine_output", net.Sum(Pairs, new Messages(machines, MachineOfPair)), width),
            net.Linear("operation_output", operations, width),
            pairs,
        ];
        return net.Build(net.Linear("score.second", net.Linear("score.first", pair, width, Activation.LeakyRelu), 1));
    }
}
