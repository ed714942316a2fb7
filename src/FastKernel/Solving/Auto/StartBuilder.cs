using System.Runtime.CompilerServices;
using FastKernel.Dispatch;
using FastKernel.LocalSearch;

namespace FastKernel.Solving;

/// <summary>
/// Builds a schedule for <c>auto</c> to start from: machines by balanced loads or by dispatching, then forward and
/// backward passes that begin from the work left after each operation. It keeps the best that it sees.
/// </summary>
internal sealed class StartBuilder(InstanceSize capacity)
{
    /// <summary>Up to this many operations a pass takes a fraction of a millisecond, and the first one ignores the deadline.</summary>
    private const int AlwaysFinished = 4000;

    private const int PlainPasses = 3;

    private readonly Dispatcher dispatcher = new(capacity);
    private readonly ForwardBackward passes = new(capacity);
    private readonly LoadBalancer balancer = new(capacity);
    private readonly Timeline timeline = new(capacity);
    private readonly int[] best = new int[capacity.Operations];
    private Instance shop = null!;
    private int passesMade, passesPlanned;

    public int Makespan { get; private set; }

    public ReadOnlySpan<int> Best => best.AsSpan(0, shop.OperationCount);

    public bool IsDone => passesMade >= passesPlanned;

    /// <summary>Builds a first schedule whatever the deadline. A varied one scales each duration at random for its priorities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(Instance instance, int passCount, bool varied, ref Rng rng, Deadline deadline)
    {
        (shop, Makespan, passesMade, passesPlanned) = (instance, int.MaxValue, 0, passCount);
        Span<int> sequence = best.AsSpan(0, shop.OperationCount);
        bool flexible = shop.Has(ShopFeatures.Flexible), balanced = false;
        shop.OptionOffsets.AsSpan(0, shop.OperationCount).CopyTo(passes.Options);
        int load = flexible && !deadline.HasPassed ? balancer.Assign(shop, passes.Options, Rounds(deadline), ref rng) : 0;
        int longestJob = Prioritise(varied, ref rng);

        // Where jobs are long beside the loads, it matters more to find a machine that is free at the right moment.
        if (flexible) balanced = load > (long)longestJob * Tune.Bal / 100;
        if (shop.HasPlainTiming && balanced == flexible)
        {
            passes.Begin(shop);
            Improve(shop.OperationCount <= AlwaysFinished ? Deadline.Never : deadline);
            if (Makespan != int.MaxValue) return;
        }
        Makespan = dispatcher.Run(shop, passes.Priorities.AsSpan(0, shop.OperationCount), sequence, 0, deadline);
        if (!balanced)
            foreach (int option in sequence) passes.Options[shop.OptionOperation[option]] = option;
        passes.Begin(shop);
    }

    /// <summary>Makes one more pass.</summary>
    public void Improve(Deadline deadline)
    {
        // The first passes are plain, since those solve an easy shop outright. Then the favour for short operations is annealed.
        float left = 1 - (float)passesMade / Math.Max(passesPlanned, 1);
        int makespan = passes.Pass(passesMade++ < PlainPasses ? 0 : (Tune.Z0 + Tune.Z1 * left) * left, deadline);
        if (makespan != int.MaxValue && !shop.HasPlainTiming) makespan = timeline.Play(shop, passes.Sequence);
        if (makespan >= Makespan) return;
        Makespan = makespan;
        passes.Sequence.CopyTo(best);
    }

    /// <summary>As many rounds of balancing as take a small share of the time, at some 10 ns an option.</summary>
    private int Rounds(Deadline deadline) => (int)Math.Clamp(deadline.SecondsLeft * 0.1 / (10e-9 * shop.OptionCount), 1, Tune.Rounds);

    /// <summary>Sets each priority to the longest path of work after the operation, and returns that of the longest job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Prioritise(bool varied, ref Rng rng)
    {
        (int[] priorities, int longest) = (passes.Priorities, 0);
        for (int i = shop.OperationCount - 1; i >= 0; i--)
        {
            int operation = shop.TopologicalOrder[i], tail = 0;
            foreach (int next in shop.Successors[operation])
            {
                int duration = shop.OptionDuration[passes.Options[next]];
                tail = Math.Max(tail, priorities[next] + (varied ? rng.Below(2 * duration + 1) : duration));
            }
            priorities[operation] = tail;
            longest = Math.Max(longest, tail);
        }
        return longest;
    }
}
