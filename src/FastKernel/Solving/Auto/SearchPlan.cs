using FastKernel.LocalSearch.Learning;

namespace FastKernel.Solving;

/// <summary>How <c>auto</c> spends a number of moves on an instance. The constants were tuned on generated instances.</summary>
/// <param name="Moves">The moves of all threads that the plan is for.</param>
/// <param name="PopulationSize">1 if the budget is too short for more than one line of search.</param>
/// <param name="EpisodeMoves">The moves between two visits to the population.</param>
/// <param name="WindowSize">The operations in a window, or 0 to search the whole graph.</param>
/// <param name="Passes">The most forward and backward passes for each start.</param>
internal readonly record struct SearchPlan(long Moves, int PopulationSize, int EpisodeMoves, int WindowSize, int Passes)
{
    private const double SecondsPerPassedOperation = 60e-9;
    private const int LargestPopulation = 48, PopulationOperations = 200_000;

    /// <summary>The largest population for instances up to a size, which keeps its memory to a few megabytes.</summary>
    public static int PopulationCapacity(int operations) => Math.Clamp(PopulationOperations / operations, 1, LargestPopulation);

    /// <summary>About how long a move on so many operations takes, on a core of 2020. It only has to be right within a factor of two.</summary>
    public static double SecondsPerMove(Instance shop, int operations)
    {
        if (LearningPlan.Suits(shop)) return LearningPlan.SecondsPerIteration(shop);
        double choices = (double)shop.OptionCount / shop.OperationCount - 1, pathLength = Math.Min(operations, 20 + operations / shop.MachineCount);
        double nanoseconds = shop.HasPlainTiming
            ? 400 + (choices > 0 ? 5.5 : 3.3) * operations + 25 * choices * pathLength
            : 600 + 16.0 * operations + (150 + 80 * choices) * pathLength;
        return (nanoseconds + 2.0 * shop.MachineCount) * 1e-9;
    }

    public static SearchPlan For(Instance shop, long moves, int threads, int populationCapacity)
    {
        int operations = shop.OperationCount;
        double passes = Tune.Share / 100.0 * moves * SecondsPerMove(shop, operations) / (SecondsPerPassedOperation * Math.Pow(operations / 1000.0, 0.2) * operations);
        if (operations > Tune.WFrom && !shop.Has(ShopFeatures.Downtime | ShopFeatures.Learning))
            return new SearchPlan(moves, 1, 0, Math.Min(operations, Math.Max(Tune.W, Tune.WM * shop.MachineCount)), (int)Math.Min(passes / threads, (double)operations * operations / Tune.PassK));

        if (LearningPlan.Suits(shop))
        {
            (int members, int length) = LearningPlan.Divide(moves, operations, threads, populationCapacity);
            return new SearchPlan(moves, members, length, 0, (int)Math.Min(passes / Math.Max(members, threads), (double)operations * operations / Tune.PassK));
        }

        double effort = (double)moves / operations;
        int size = Tune.P > 0 ? Tune.P : effort < Tune.PFrom ? 1 : (int)(Math.Pow(effort, 1 / 3.0) * Tune.PK / 100);
        size = Math.Clamp(size, 1, populationCapacity);
        double episode = size == 1 ? moves / (threads * (double)Tune.Syncs) : moves / ((double)size * Tune.G);
        return new SearchPlan(moves, size, (int)Math.Clamp(episode, 20, Tune.EMax * (double)operations), 0, (int)Math.Min(passes / Math.Max(size, threads), (double)operations * operations / Tune.PassK));
    }
}
