using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastKernel.LocalSearch.Insertion;

namespace FastKernel.LocalSearch.Learning;

/// <summary>
/// One episode of <c>auto</c> under a learning effect: an <see cref="Annealer"/> cools a schedule, and the exact
/// neighbourhood takes the best of it to a local optimum. It can be interrupted after any iteration, and allocates nothing.
/// </summary>
/// <remarks>An iteration is a batch of proposals or the exact scan of one operation, each about as long as a tabu move.</remarks>
internal sealed class LearningSearch
{
    /// <summary>The share of an episode that is for cooling; the descent may use the rest.</summary>
    private const double CoolingShare = 0.97;

    private readonly InsertionGraph graph;
    private readonly Annealer annealer;
    private readonly InsertionNeighbourhood neighbours;
    private readonly int[] best;
    private Stage stage;
    private int length, made, nextOperation, unimproved;
    private long began;
    private double clockLength, firstTemperature, cooling;

    public LearningSearch(InstanceSize capacity)
    {
        graph = new InsertionGraph(capacity);
        (annealer, neighbours) = (new Annealer(graph, capacity), new InsertionNeighbourhood(graph, capacity));
        best = new int[capacity.Operations];
    }

    private enum Stage { Ended, Cooling, Descending }

    /// <summary>The lowest makespan since <see cref="Begin"/>.</summary>
    public int BestMakespan { get; private set; }

    /// <summary>The sequence at that makespan.</summary>
    public ReadOnlySpan<int> Best => best.AsSpan(0, graph.None);

    public bool IsUnderWay => stage != Stage.Ended;

    /// <summary>
    /// Starts an episode that ends after so many iterations, or sooner if they would take more than the given time.
    /// </summary>
    /// <param name="shop">The instance.</param>
    /// <param name="sequence">The schedule to start from.</param>
    /// <param name="isGood">True if it comes from earlier search, and so is not to be melted.</param>
    /// <param name="iterations">The length of the episode.</param>
    /// <param name="seconds">The time in which it must have cooled, or infinity.</param>
    /// <param name="rng">The source of the episode's random numbers.</param>
    public void Begin(Instance shop, ReadOnlySpan<int> sequence, bool isGood, int iterations, double seconds, ref Rng rng)
    {
        graph.Load(shop, sequence);
        annealer.Begin(rng.Next());
        KeepBest();
        (stage, length, made) = (Stage.Cooling, iterations, 0);
        (began, clockLength) = (Stopwatch.GetTimestamp(), seconds * Stopwatch.Frequency);

        long work = 0;
        foreach (int weight in graph.Weight.AsSpan(0, graph.None)) work += weight;
        (double first, double last) = LearningPlan.Temperatures(isGood, (double)iterations / graph.None, ref rng);
        (firstTemperature, cooling) = (first * work / graph.None, Math.Log(last / first));
    }

    /// <summary>
    /// Makes up to <paramref name="limit"/> iterations, fewer if it ends or reaches the goal, and returns how many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(int limit, int goal, in Deadline deadline, PhaseClock clock)
    {
        long started = clock.Begin();
        (int before, Phase phase) = (made, stage == Stage.Cooling ? Phase.Sampling : Phase.MoveScoring);
        if (stage == Stage.Cooling)
        {
            double progress = Math.Max((double)made / length, (Stopwatch.GetTimestamp() - began) / clockLength) / CoolingShare;
            if (progress < 1) Cool(limit, goal, (float)(firstTemperature * Math.Exp(cooling * progress)));
            else BeginDescent();
        }
        else
        {
            Descend(limit, goal, deadline);
        }
        clock.End(phase, started, made - before);
        return made - before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cool(int limit, int goal, float temperature)
    {
        for (int end = made + limit; made < end && BestMakespan > goal; made++)
        {
            annealer.Run(LearningPlan.Proposals, temperature, BestMakespan);
            if (graph.Makespan < BestMakespan) KeepBest();
        }
    }

    private void BeginDescent()
    {
        graph.Load(graph.Shop, Best);
        (stage, nextOperation) = (Stage.Descending, 0);
        BeginScan();
    }

    private void BeginScan()
    {
        neighbours.Begin(new Scan(Neighbourhood.Reduced, graph.Makespan));
        unimproved = 0;
    }

    /// <summary>Goes round the operations, and makes each one's best move at once, until a whole round finds none.</summary>
    private void Descend(int limit, int goal, in Deadline deadline)
    {
        for (int end = made + limit; made < end && BestMakespan > goal && IsUnderWay; made++)
        {
            neighbours.Visit(nextOperation, deadline);
            (nextOperation, unimproved) = ((nextOperation + 1) % graph.None, unimproved + 1);
            if (neighbours.BestMakespan < graph.Makespan)
            {
                graph.TryMove(neighbours.Best);
                graph.UpdateEnds();
                KeepBest();
                BeginScan();
            }
            if (unimproved == graph.None || made + 1 >= length) stage = Stage.Ended;
        }
    }

    private void KeepBest()
    {
        graph.Sequence().CopyTo(best);
        BestMakespan = graph.Makespan;
    }
}
