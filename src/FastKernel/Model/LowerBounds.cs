namespace FastKernel;

/// <summary>Proven lower bounds on the makespan.</summary>
internal sealed class LowerBounds(InstanceSize capacity)
{
    private readonly int[] end = new int[capacity.Operations];

    public static int Of(Instance shop) => new LowerBounds(shop.Size).Compute(shop);

    public int Compute(Instance shop)
    {
        int bound = 0;
        foreach (int operation in shop.TopologicalOrder)
        {
            int head = shop.Release[operation], shortest = int.MaxValue;
            foreach (int before in shop.Predecessors[operation]) head = Math.Max(head, end[before]);
            for (int option = shop.OptionOffsets[operation]; option < shop.OptionOffsets[operation + 1]; option++)
                shortest = Math.Min(shortest, shop.DurationAt(option, shop.MachineOptions[shop.OptionMachine[option]].Length - 1));
            bound = Math.Max(bound, end[operation] = head + shortest);
        }
        return bound;
    }
}
