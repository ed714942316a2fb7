using FastKernel.Gpu.Runtime;
using ILGPU;

namespace FastKernel.Gpu.Rollouts;

/// <summary>One thread's playout: its column of the batch's state, and the device's twin of <see cref="Timeline"/>.</summary>
internal struct Rollout(KernelMemory memory, ShopTables shop, RolloutLayout layout, int playout)
{
    private readonly ArrayView<int> tables = memory.Tables, state = memory.State;
    private readonly ArrayView<float> logits = memory.Weights;
    private int makespan, openCount, candidateCount;

    public void Start()
    {
        for (int machine = 0; machine < shop.Machines; machine++)
        {
            Row(layout.MachineFree + machine) = tables[shop.MachineReady + machine];
            if (shop.Has(ShopFeatures.Setups)) Row(layout.MachineSetupRow + machine) = tables[shop.SetupInitialRow + machine];
            if (shop.Has(ShopFeatures.Learning)) Row(layout.MachinePosition + machine) = 0;
        }
        for (int operation = 0; shop.Has(ShopFeatures.Dag) && operation < shop.Operations; operation++)
        {
            int offset = shop.PredecessorOffsets + operation;
            Row(layout.Waiting + operation) = tables[offset + 1] - tables[offset];
            Row(layout.Ready + operation) = 0;
        }
        for (int root = 0; root < shop.RootCount; root++) Open(tables[shop.Roots + root], 0);
    }

    public void Resume()
    {
        makespan = Row(RolloutLayout.Makespan);
        openCount = Row(RolloutLayout.OpenCount);
        candidateCount = Row(RolloutLayout.CandidateCount);
    }

    public readonly void Suspend()
    {
        Row(RolloutLayout.Makespan) = makespan;
        Row(RolloutLayout.OpenCount) = openCount;
        Row(RolloutLayout.CandidateCount) = candidateCount;
    }

    /// <summary>Draws each candidate with equal probability, in whole numbers alone.</summary>
    public readonly Choice DrawUniform(StepNoise noise)
    {
        int index = noise.Below(candidateCount);
        if (!shop.Has(ShopFeatures.Flexible)) return new Choice(index, Row(layout.Open + index));
        int slot = 0, operation = Row(layout.Open);
        while (index >= shop.OptionCount(tables, operation))
        {
            index -= shop.OptionCount(tables, operation);
            operation = Row(layout.Open + ++slot);
        }
        return new Choice(slot, shop.FirstOption(tables, operation) + index);
    }

    /// <summary>Draws in proportion to <c>exp(logit + endWeight * end)</c>. All threads read the same slot together.</summary>
    public readonly Choice DrawWeighted(StepNoise noise, bool hasLogits, float endWeight)
    {
        int bestSlot = 0, bestOption = -1, bestEnd = 0;
        float bestKey = 0;
        for (int slot = 0; slot < openCount; slot++)
        {
            int operation = Row(layout.Open + slot), ready = Row(layout.OpenReady + slot);
            int first = shop.FirstOption(tables, operation), last = shop.FirstOption(tables, operation + 1);
            for (int option = first; option < last; option++)
            {
                int end = endWeight != 0 ? EndOf(option, ready) : 0;
                float key = noise.Gumbel(option) + (hasLogits ? logits[option] : 0);

                // Ends are subtracted as whole numbers, since a float cannot tell late times apart.
                if (bestOption >= 0 && !(key - bestKey + endWeight * (end - bestEnd) > 0)) continue;
                (bestSlot, bestOption, bestEnd, bestKey) = (slot, option, end, key);
            }
        }
        return new Choice(bestSlot, bestOption);
    }

    public void Append(Choice choice, int step)
    {
        int operation = Row(layout.Open + choice.Slot), machine = tables[shop.OptionMachine + choice.Option];
        int end = EndOf(choice.Option, Row(layout.OpenReady + choice.Slot));
        Row(layout.Sequence + step) = choice.Option;
        Row(layout.MachineFree + machine) = end;
        if (shop.Has(ShopFeatures.Setups)) Row(layout.MachineSetupRow + machine) = tables[shop.SetupRow + choice.Option];
        if (shop.Has(ShopFeatures.Learning)) Row(layout.MachinePosition + machine)++;
        makespan = Math.Max(makespan, end);

        openCount--;
        candidateCount -= shop.OptionCount(tables, operation);
        Row(layout.Open + choice.Slot) = Row(layout.Open + openCount);
        Row(layout.OpenReady + choice.Slot) = Row(layout.OpenReady + openCount);
        int first = tables[shop.SuccessorOffsets + operation], last = tables[shop.SuccessorOffsets + operation + 1];
        for (int arc = first; arc < last; arc++)
        {
            int next = tables[shop.Successors + arc], ready = end;
            if (shop.Has(ShopFeatures.Dag))
            {
                Row(layout.Ready + next) = ready = Math.Max(end, Row(layout.Ready + next));
                if (--Row(layout.Waiting + next) > 0) continue;
            }
            Open(next, ready);
        }
    }

    private void Open(int operation, int ready)
    {
        Row(layout.Open + openCount) = operation;
        Row(layout.OpenReady + openCount) = Math.Max(ready, tables[shop.Release + operation]);
        openCount++;
        candidateCount += shop.OptionCount(tables, operation);
    }

    private readonly int EndOf(int option, int ready)
    {
        int machine = tables[shop.OptionMachine + option];
        int duration = shop.Has(ShopFeatures.Learning)
            ? tables[tables[shop.LearnedDurations + option] + Row(layout.MachinePosition + machine)]
            : tables[shop.OptionDuration + option];
        int setup = shop.Has(ShopFeatures.Setups)
            ? tables[shop.SetupCells + Row(layout.MachineSetupRow + machine) + tables[shop.SetupColumn + option]]
            : 0;
        int start = Math.Max(ready, Row(layout.MachineFree + machine) + setup);
        if (shop.Has(ShopFeatures.Downtime)) start = shop.EarliestFit(tables, machine, start - setup, setup + duration) + setup;
        return start + duration;
    }

    private readonly ref int Row(int row) => ref state[layout.At(row, playout)];

    /// <summary>An option, and the slot of its operation.</summary>
    internal readonly record struct Choice(int Slot, int Option);
}
