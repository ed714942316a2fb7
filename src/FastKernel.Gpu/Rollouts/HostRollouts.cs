using FastKernel.Playouts;

namespace FastKernel.Gpu.Rollouts;

/// <summary>A batch played plainly on the processor, by <see cref="Timeline"/>, with the device's random numbers.</summary>
internal static class HostRollouts
{
    /// <summary>What <see cref="IRolloutSession.Run"/> must return for the same arguments.</summary>
    public static RolloutBatch Run(Instance shop, RolloutPolicy policy, int count, ulong seed, Span<int> winner)
    {
        var timeline = new Timeline(shop.Size);
        var sequence = new int[shop.OperationCount];
        (int best, long sum) = (int.MaxValue, 0);
        for (int playout = 0; playout < count; playout++)
        {
            timeline.Reset(shop);
            int[] waiting = [.. Enumerable.Range(0, sequence.Length).Select(operation => shop.Predecessors[operation].Length)];
            List<int> open = [.. Enumerable.Range(0, sequence.Length).Where(operation => waiting[operation] == 0)];
            for (int step = 0; step < sequence.Length; step++)
            {
                sequence[step] = Draw(shop, timeline, open, policy, new StepNoise((long)seed, playout, step));
                int operation = timeline.Append(sequence[step]).Operation;
                open[open.IndexOf(operation)] = open[^1];
                open.RemoveAt(open.Count - 1);
                foreach (int next in shop.Successors[operation])
                    if (--waiting[next] == 0) open.Add(next);
            }
            sum += timeline.Makespan;
            if (timeline.Makespan >= best) continue;
            best = timeline.Makespan;
            sequence.CopyTo(winner);
        }
        return new RolloutBatch(count, best, sum);
    }

    private static int Draw(Instance shop, Timeline timeline, List<int> open, RolloutPolicy policy, StepNoise noise)
    {
        var candidates = new List<int>();
        foreach (int operation in open)
            for (int option = shop.OptionOffsets[operation]; option < shop.OptionOffsets[operation + 1]; option++)
                candidates.Add(option);
        if (policy.Logits.IsEmpty && policy.EndWeight == 0) return candidates[noise.Below(candidates.Count)];

        (int chosen, double bestKey) = (-1, double.NegativeInfinity);
        foreach (int option in candidates)
        {
            double logit = policy.Logits.IsEmpty ? 0 : policy.Logits[option];
            double key = logit + (double)policy.EndWeight * timeline.Peek(option).End + noise.Gumbel(option);
            if (key > bestKey) (chosen, bestKey) = (option, key);
        }
        return chosen;
    }
}
