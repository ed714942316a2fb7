using FastKernel.Gpu.Runtime;
using ILGPU;

namespace FastKernel.Gpu.Rollouts;

/// <summary>Takes a range of playouts from one step to another, a thread each. Step 0 starts them afresh.</summary>
internal struct AdvanceRollouts : IKernel
{
    public ShopTables Shop;
    public RolloutLayout Layout;
    public int FromPlayout, ToPlayout, FromStep, ToStep, SeedLow, SeedHigh, LogitCount;
    public float EndWeight;

    public readonly bool IsUniform => LogitCount == 0 && EndWeight == 0;

    public readonly void Execute(KernelMemory memory)
    {
        long seed = ((long)SeedHigh << 32) | (SeedLow & 0xFFFFFFFFL);
        for (int playout = FromPlayout + Kernels.Thread; playout < ToPlayout; playout += Kernels.ThreadCount)
        {
            var rollout = new Rollout(memory, Shop, Layout, playout);
            if (FromStep == 0) rollout.Start();
            else rollout.Resume();
            for (int step = FromStep; step < ToStep; step++)
            {
                var noise = new StepNoise(seed, playout, step);
                var choice = IsUniform ? rollout.DrawUniform(noise) : rollout.DrawWeighted(noise, LogitCount > 0, EndWeight);
                rollout.Append(choice, step);
            }
            rollout.Suspend();
        }
    }
}

/// <summary>
/// One group sums the makespans, finds the first of the best playouts, and copies its sequence to the head of the buffer.
/// </summary>
/// <remarks>The tree is in global memory: on OpenCL, ILGPU's barrier is a fence for that alone, not for shared memory.</remarks>
internal readonly struct ReduceRollouts(RolloutLayout layout, int count, int steps) : IKernel
{
    public void Execute(KernelMemory memory)
    {
        ArrayView<int> state = memory.State;
        ArrayView<long> ranks = state.Cast<long>(), sums = ranks.SubView(Kernels.MaxGroupSize, Kernels.MaxGroupSize);
        int thread = Group.IdxX;

        // A rank has the makespan above the playout's number, so the minimum breaks ties the same way on every device.
        long rank = long.MaxValue, sum = 0;
        for (int playout = thread; playout < count; playout += Group.DimX)
        {
            long makespan = state[layout.At(RolloutLayout.Makespan, playout)];
            rank = Math.Min(rank, (makespan << 32) + playout);
            sum += makespan;
        }
        ranks[thread] = rank;
        sums[thread] = sum;
        Group.Barrier();
        for (int half = Group.DimX >> 1; half > 0; half >>= 1)
        {
            if (thread < half)
            {
                ranks[thread] = Math.Min(ranks[thread], ranks[thread + half]);
                sums[thread] += sums[thread + half];
            }
            Group.Barrier();
        }

        int winner = (int)ranks[0];
        for (int step = thread; step < steps; step += Group.DimX)
            state[RolloutLayout.Winner + step] = state[layout.At(layout.Sequence + step, winner)];
        if (thread != 0) return;
        state[RolloutLayout.Header] = (int)(ranks[0] >> 32);
        state[RolloutLayout.Header + 1] = (int)sums[0];
        state[RolloutLayout.Header + 2] = (int)(sums[0] >> 32);
    }
}
