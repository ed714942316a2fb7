using System.Runtime.CompilerServices;

namespace FastKernel.LocalSearch.Insertion;

/// <summary>
/// The paper's simulated annealing. An iteration is one random move, judged by the relative change of the makespan.
/// </summary>
internal sealed class AnnealingAlgorithm() : InsertionAlgorithm(
    "annealing", "Simulated annealing by random insertions",
    AlgorithmSetting.Integer("chain", 3000, 1, int.MaxValue, "The moves at each temperature"),
    AlgorithmSetting.Number("temperature", 3.309, 0, 1000, "The first temperature, as a share of the makespan"),
    AlgorithmSetting.Number("final-temperature", 0.001, 0, 1000, "The temperature at which the cooling stops"),
    AlgorithmSetting.Number("cooling", 0.82, 0, 1, "The factor on the temperature after each chain"))
{
    private const int VisitsBetweenClockReads = 4096;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Search(InsertionSearch search)
    {
        (SearchWorker worker, InsertionGraph graph) = (search.Worker, search.Graph);
        (double temperature, double final, double cooling) =
            (Number("temperature"), Number("final-temperature"), Number("cooling"));
        int chain = Integer("chain"), batch = 1 + VisitsBetweenClockReads / graph.None;
        var saved = new int[graph.None];

        for (int left = chain; !worker.ShouldStop;)
        {
            for (int i = 0; i < batch && !worker.IsDone; i++)
            {
                long began = worker.Clock.Begin();
                Relocation move = graph.RandomMove(ref worker.Rng), back = graph.PlaceOf(move.Operation);
                began = worker.Clock.End(Phase.Sampling, began);
                int makespan = graph.Makespan;
                worker.Iterations++;
                if (move != back)
                {
                    graph.Ends.AsSpan(0, graph.None).CopyTo(saved);
                    graph.TryMove(move);
                    search.Settle();
                    int rise = graph.Makespan - makespan;
                    if (rise > 0 && rise > -Math.Log(1 - worker.Rng.NextDouble()) * temperature * makespan)
                    {
                        graph.TryMove(back);
                        graph.RestoreEnds(saved, makespan);
                    }
                    worker.Clock.End(Phase.LongestPath, began);
                }
                if (--left == 0) (left, temperature) = (chain, Math.Max(cooling * temperature, final));
            }
        }
    }
}
