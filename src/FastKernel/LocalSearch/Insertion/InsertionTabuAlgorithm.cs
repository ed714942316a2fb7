namespace FastKernel.LocalSearch.Insertion;

/// <summary>
/// The paper's tabu search: always the best neighbour, but no operation goes to a machine that it was lately put on,
/// unless that gives the best schedule so far. It draws no random numbers, so further threads perturb their start.
/// </summary>
internal sealed class InsertionTabuAlgorithm() : InsertionAlgorithm(
    "tabu", "Tabu search by exact insertions", NeighbourhoodSetting,
    AlgorithmSetting.Number("tenure", 0.9, 0, 100, "The length of the tabu list per operation and machine (0.5 if cropped)"))
{
    private const int StartingMoves = 4;

    protected override void Search(InsertionSearch search)
    {
        SearchWorker worker = search.Worker;
        Instance shop = worker.Run.Instance;
        Neighbourhood kind = Kind;
        int tenure = (int)Math.Ceiling((shop.OperationCount + shop.MachineCount) * Calibrated("tenure", 0.5));
        var list = new List<int>(Math.Min(tenure + 1, shop.OptionCount));
        var isTabu = new bool[shop.OptionCount];
        if (worker.Index > 0) search.Perturb(StartingMoves);

        while (!worker.ShouldStop)
        {
            bool moved = search.Step(new Scan(kind, int.MaxValue, Tabu: isTabu, Aspiration: worker.BestMakespan));
            if (moved)
            {
                int option = search.Neighbours.Best.Option;
                if (isTabu[option]) list.Remove(option);
                list.Add(option);
                isTabu[option] = true;
            }

            // When every move is forbidden, the oldest ban goes.
            if (list.Count > (moved ? tenure : 0))
            {
                isTabu[list[0]] = false;
                list.RemoveAt(0);
            }
        }
    }
}
