using FastKernel.Gpu.Runtime;

namespace FastKernel.Gpu.Rollouts;

/// <summary>
/// Where a batch's state lies. The buffer begins with two <c>long</c>s a thread for the reduction, then the result.
/// The rest is rows of <see cref="Stride"/> words with a column per playout, so that neighbouring threads that read the
/// same field read neighbouring words. Each field below is the first row of an array; unused arrays have no rows.
/// </summary>
internal struct RolloutLayout
{
    /// <summary>The result: the best makespan and the two halves of the sum, then the winner's sequence.</summary>
    public const int Header = 4 * Kernels.MaxGroupSize, Winner = Header + 3;

    /// <summary>The rows of single numbers, which a thread holds in registers during a launch.</summary>
    public const int Makespan = 0, OpenCount = 1, CandidateCount = 2;

    /// <summary>By slot: the operations that wait for no other, packed to the front, and when they are ready.</summary>
    public int Open, OpenReady;

    /// <summary>By machine: when it is free, its row in the setup matrix, and how many operations it has run.</summary>
    public int MachineFree, MachineSetupRow, MachinePosition;

    /// <summary>By operation, in a DAG: its unscheduled predecessors, and the latest end among the others.</summary>
    public int Waiting, Ready;

    /// <summary>By step: the option that was chosen.</summary>
    public int Sequence;

    public int Rows, Origin, Stride;

    /// <summary>The rows for an instance. The caller sets <see cref="Stride"/> when it knows the width.</summary>
    public RolloutLayout(Instance shop)
    {
        int slots = MostOpen(shop), dagRows = shop.Has(ShopFeatures.Dag) ? shop.OperationCount : 0;
        Open = CandidateCount + 1;
        OpenReady = Open + slots;
        MachineFree = OpenReady + slots;
        MachineSetupRow = MachineFree + shop.MachineCount;
        MachinePosition = MachineSetupRow + (shop.Setups is null ? 0 : shop.MachineCount);
        Waiting = MachinePosition + (shop.Learning is null ? 0 : shop.MachineCount);
        Ready = Waiting + dagRows;
        Sequence = Ready + dagRows;
        Rows = Sequence + shop.OperationCount;
        Origin = (int)Kernels.Align(Winner + shop.OperationCount);
    }

    public readonly int Slots => OpenReady - Open;

    public readonly int At(int row, int playout) => Origin + row * Stride + playout;

    /// <summary>No two open operations lie on one path, so the paths of a greedy cover bound their number.</summary>
    private static int MostOpen(Instance shop)
    {
        var continues = new bool[shop.OperationCount];
        int paths = shop.OperationCount;
        for (int operation = 0; operation < shop.OperationCount; operation++)
        {
            foreach (int next in shop.Successors[operation])
            {
                if (continues[next]) continue;
                continues[next] = true;
                paths--;
                break;
            }
        }
        return paths;
    }
}
