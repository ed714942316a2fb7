using FastKernel.LocalSearch.Insertion;
using FastKernel.Studies.Records;

namespace FastKernel.Tests.LocalSearch;

/// <summary>The oracle of the insertion neighbourhood: it builds every neighbour as lists, and times it from scratch.</summary>
internal sealed class PlainInsertions(Instance shop, int[] sequence)
{
    public IEnumerable<(Relocation Move, int Makespan)> All => Enumerable.Range(0, shop.OperationCount).SelectMany(Of);

    /// <summary>Each feasible move of an operation with its makespan, by machine and then position.</summary>
    public IEnumerable<(Relocation Move, int Makespan)> Of(int operation)
    {
        for (int option = shop.OptionOffsets[operation]; option < shop.OptionOffsets[operation + 1]; option++)
        {
            for (int position = 0; position <= Without(operation)[shop.OptionMachine[option]].Count; position++)
            {
                var move = new Relocation(operation, option, position);
                if (MakespanAfter(move) is int makespan) yield return (move, makespan);
            }
        }
    }

    /// <summary>Null if the move closes a cycle.</summary>
    public int? MakespanAfter(Relocation move)
    {
        List<int>[] machines = Without(move.Operation);
        machines[shop.OptionMachine[move.Option]].Insert(move.Position, move.Option);
        return MachineOrders.Merge(shop, machines) is { } merged ? new Timeline(shop.Size).Play(shop, merged) : null;
    }

    private List<int>[] Without(int operation) =>
    [
        .. Enumerable.Range(0, shop.MachineCount).Select(machine =>
            sequence.Where(option => shop.OptionMachine[option] == machine && shop.OptionOperation[option] != operation)
                .ToList()),
    ];
}
