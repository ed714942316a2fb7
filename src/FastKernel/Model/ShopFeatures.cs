namespace FastKernel;

/// <summary>What an instance has beyond a plain job shop, and so what an algorithm must honour to solve it.</summary>
[Flags]
public enum ShopFeatures
{
    /// <summary>A plain job shop: one machine per operation, and each job a chain.</summary>
    None = 0,

    /// <summary>Some operation has a choice of machines.</summary>
    Flexible = 1,

    /// <summary>Some job is not a single chain of operations.</summary>
    Dag = 2,

    /// <summary>Some job or machine is not available at time 0.</summary>
    Releases = 4,

    /// <summary>Sequence-dependent setups.</summary>
    Setups = 8,

    /// <summary>Periods in which a machine cannot work.</summary>
    Downtime = 16,

    /// <summary>Durations shrink with the position on the machine.</summary>
    Learning = 32,
}
