using System.Runtime.CompilerServices;
using FastKernel.Dispatch;

namespace FastKernel.Solving;

/// <summary>Builds the schedules that <c>auto</c> starts from.</summary>
internal sealed class StartBuilder(InstanceSize capacity)
{
    private readonly Dispatcher dispatcher = new(capacity);
    private readonly int[] priority = new int[capacity.Operations];

    public int First(Instance shop, Span<int> sequence, Deadline deadline) => dispatcher.Run(shop, DispatchRule.Mwkr, sequence, 0, deadline);

    /// <summary>Most work left first, with each duration scaled at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Random(Instance shop, Span<int> sequence, ref Rng rng, Deadline deadline)
    {
        for (int i = shop.OperationCount - 1; i >= 0; i--)
        {
            int operation = shop.TopologicalOrder[i], tail = 0;
            foreach (int next in shop.Successors[operation]) tail = Math.Max(tail, priority[next]);
            priority[operation] = tail + rng.Below(2 * shop.OptionDuration[shop.OptionOffsets[operation]] + 1);
        }
        return dispatcher.Run(shop, priority, sequence, 0, deadline);
    }
}
