namespace FastKernel.LocalSearch.Insertion;

/// <summary>The paper's local search. Each scan is an iteration, the last one too, which finds nothing.</summary>
internal sealed class DescentAlgorithm() : InsertionAlgorithm(
    "descent", "Local search by exact insertions, to the first local optimum", NeighbourhoodSetting, StrategySetting)
{
    internal override bool EndsByItself => true;

    internal override void Search(SearchRun run)
    {
        int[] start = InsertionSearch.Start(run);
        var search = new InsertionSearch(run.SoleWorker());
        if (run.Limits.Deadline.HasPassed) return;
        search.Graph.Load(run.Instance, start);
        Search(search);
    }

    protected override void Search(InsertionSearch search)
    {
        search.Descend(Kind, StopsAtFirst);

        // At the lower bound the last scan is not needed, but it counts, so that the bound does not change the paper's figures.
        SearchWorker worker = search.Worker;
        if (search.Graph.Makespan <= worker.Run.LowerBound && worker.Iterations < worker.IterationLimit) worker.Iterations++;
    }
}
