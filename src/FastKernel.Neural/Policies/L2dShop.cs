namespace FastKernel.Neural.Policies;

/// <summary>A job shop as L2D reads it.</summary>
internal sealed class L2dShop : ChainShop
{
    /// <summary>The paper divides times by 1000, which is 20 mean durations of its instances.</summary>
    public const float PaperUnit = 1000, MeanDurationsPerUnit = 20;

    public L2dShop(Instance instance, PolicyShape shape)
        : base(instance)
    {
        Option = Array.ConvertAll(Operation, operation => instance.OptionOffsets[operation]);
        Machine = Array.ConvertAll(Option, option => instance.OptionMachine[option]);
        Duration = Array.ConvertAll(Option, option => instance.OptionDuration[option]);
        Extended = shape.Extended;
        PerTick = (float)(
            1 / (shape.Extended && instance.MeanDuration > 0 ? MeanDurationsPerUnit * instance.MeanDuration : PaperUnit));
    }

    /// <summary>By node.</summary>
    public int[] Option { get; }

    /// <summary>By node.</summary>
    public int[] Machine { get; }

    /// <summary>By node.</summary>
    public int[] Duration { get; }

    public bool Extended { get; }

    /// <summary>The factor from a time to a feature.</summary>
    public float PerTick { get; }

    public override Episode NewEpisode() => new L2dEpisode(this);
}
