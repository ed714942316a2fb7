using System.Runtime.CompilerServices;

namespace FastKernel.Neural.Policies;

/// <summary>
/// Inputs of the score layer that the paper does not have. Its graph joins a job's operations in a clique, so it cannot
/// tell which machine a job needs next; these say so, and how a pair compares with its rivals. All are ratios of times.
/// Stored weights depend on their order and meaning: a change needs a new version of the weights format.
/// </summary>
internal sealed class Lookahead(ResidualShop shop, Workload workload, ResidualEpisode episode)
{
    /// <summary>The columns of a pair. The first is the paper's: its duration.</summary>
    public const int Features = 24;

    /// <summary>So many later operations of the job are described one by one, and so many in a sum.</summary>
    private const int Near = 3, Far = 8;

    private const float Never = 1e20f;

    private readonly Outlook[] machines = new Outlook[shop.Instance.MachineCount];
    private float perLoad, perJob, perBound;

    /// <summary>Sums up each machine's prospects, once for all pairs of a decision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survey()
    {
        Instance instance = shop.Instance;
        int[] offsets = instance.OptionOffsets, machineOf = instance.OptionMachine, durationOf = instance.OptionDuration;
        float[] share = workload.Share;
        Outlook[] outlooks = machines;
        float mostLoad = 1e-3f, longestJob = 1e-3f;
        for (int machine = 0; machine < outlooks.Length; machine++)
            outlooks[machine] = new Outlook { Load = BusyFor(machine), Queue = BusyFor(machine) };

        for (int job = 0; job < instance.JobCount; job++)
        {
            int next = episode.NextNode[job], end = shop.FirstNode[job + 1];
            if (next == end) continue;
            int operation = shop.Operation[next];
            float arrival = Math.Max(episode.Timeline.Ready(operation) - episode.Now, 0);
            float path = arrival + workload.Duration[next] + workload.After[next];
            longestJob = float.MaxNative(longestJob, path);
            for (int option = offsets[operation]; option < offsets[operation + 1]; option++)
            {
                ref Outlook outlook = ref outlooks[machineOf[option]];
                outlook.Queue += share[option] * durationOf[option];
                if (arrival > 0 && path * share[option] > outlook.UrgentPath)
                    (outlook.UrgentPath, outlook.UrgentArrival) = (path * share[option], arrival);
            }
            foreach (int later in shop.Operation.AsSpan(next..end))
            {
                for (int option = offsets[later]; option < offsets[later + 1]; option++)
                    outlooks[machineOf[option]].Load += share[option] * durationOf[option];
            }
        }

        foreach (int option in episode.Candidates)
        {
            ref Outlook outlook = ref outlooks[machineOf[option]];
            outlook.Rivals++;
            outlook.RivalDurations += durationOf[option];
            outlook.RivalWork += workload.After[episode.NextNode[episode.JobOf(option)]];
        }
        foreach (ref Outlook outlook in outlooks.AsSpan()) mostLoad = float.MaxNative(mostLoad, outlook.Load);
        (perLoad, perJob, perBound) = (1 / mostLoad, 1 / longestJob, 1 / MathF.Max(mostLoad, longestJob));
    }

    /// <summary>Writes all but the first column of a pair. Each is scaled to vary by about 1 between pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int option, float perTick, Span<float> features)
    {
        Instance instance = shop.Instance;
        int job = episode.JobOf(option), node = episode.NextNode[job], operation = shop.Operation[node], idleMachines = 0;
        float duration = instance.OptionDuration[option], after = workload.After[node];
        float shortest = duration, endElsewhere = Never;
        for (int other = instance.OptionOffsets[operation]; other < instance.OptionOffsets[operation + 1]; other++)
        {
            int wait = BusyFor(instance.OptionMachine[other]);
            if (wait == 0) idleMachines++;
            shortest = float.MinNative(shortest, instance.OptionDuration[other]);
            if (other != option) endElsewhere = float.MinNative(endElsewhere, wait + instance.OptionDuration[other]);
        }

        ref Outlook own = ref machines[instance.OptionMachine[option]];
        float perRival = 1f / own.Rivals;
        features[1] = 4 * (duration - shortest) * perTick;
        features[2] = 2 * Squash(3 * (endElsewhere - duration) * perTick) - 2;
        features[3] = 2 * after * perBound;
        features[4] = 4 * after * perJob - 2;
        features[5] = 3 * Squash(0.5f * (after - own.RivalWork * perRival) * perTick);
        features[6] = 3 * (duration - own.RivalDurations * perRival) * perTick;
        features[7] = 4 * own.Load * perLoad - 3;
        features[8] = 2 * own.Load * perBound - 1;
        features[9] = 2 * perRival - 1;
        features[10] = 1 - 1f / idleMachines;
        features[11] = own.UrgentPath > 0 ? 3 * float.MaxNative(duration - own.UrgentArrival, 0) * perTick : 0;
        features[12] = 2 * own.UrgentPath * perBound;
        features[13] = 2 * Squash(0.25f * (shop.FirstNode[job + 1] - node - 1)) - 1;
        WriteRoute(node, Math.Min(Far, shop.FirstNode[job + 1] - node - 1), duration, perTick, features[14..]);
    }

    /// <summary>For the next operations: the duration, their machine's load, and whether it will be waiting for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRoute(int node, int steps, float arrival, float perTick, Span<float> features)
    {
        Instance instance = shop.Instance;
        for (int step = 0; step < steps; step++)
        {
            int operation = shop.Operation[++node];
            float load = 0, queue = 0, duration = workload.Duration[node];
            for (int option = instance.OptionOffsets[operation]; option < instance.OptionOffsets[operation + 1]; option++)
            {
                ref Outlook outlook = ref machines[instance.OptionMachine[option]];
                load += workload.Share[option] * outlook.Load * perLoad;
                queue += workload.Share[option] * outlook.Queue;
            }

            // How much work the job soon brings to the busiest machines.
            features[0] += 3 * load * load * load * load * duration * perTick / (1 + arrival * perTick);
            if (step < Near)
            {
                features[1 + 3 * step] = 3 * duration * perTick - 1.5f;
                features[2 + 3 * step] = 4 * load - 3;
                features[3 + 3 * step] = 2 * Squash((queue - arrival) * perTick);
            }
            arrival += duration;
        }
    }

    private static float Squash(float x) => x / (1 + MathF.Abs(x));

    private int BusyFor(int machine) => Math.Max(episode.Timeline.MachineFree(machine) - episode.Now, 0);

    /// <summary>A machine's prospects, in ticks from now.</summary>
    private struct Outlook
    {
        /// <summary>All the work that it can expect, and only that from the next operation of each job.</summary>
        public float Load, Queue;

        /// <summary>
        /// Of the jobs on their way to it, the one with the longest path to its end: that path, and when it comes.
        /// </summary>
        public float UrgentPath, UrgentArrival;

        /// <summary>Over its candidates, the sums of the durations and of the work after them.</summary>
        public float RivalDurations, RivalWork;

        public int Rivals;
    }
}
