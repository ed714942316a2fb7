namespace FastKernel.LocalSearch.Insertion;

/// <summary>Iterated local search: a descent, a few random moves from wherever it ended, and again.</summary>
internal sealed class IteratedSearchAlgorithm() : InsertionAlgorithm(
    "ils", "Iterated local search by exact insertions", NeighbourhoodSetting, StrategySetting,
    AlgorithmSetting.Integer("min-moves", 2, 1, 1_000_000, "The fewest random moves between descents (1 if cropped)"),
    AlgorithmSetting.Integer("max-moves", 4, 1, 1_000_000, "The most random moves between descents (3 if cropped)"))
{
    /// <summary>A limit that was set takes the default of the other one with it.</summary>
    private (int Fewest, int Most) Moves => ((int)Calibrated("min-moves", 1), (int)Calibrated("max-moves", 3)) switch
    {
        var (fewest, most) when fewest <= most => (fewest, most),
        var (fewest, _) when !IsSet("max-moves") => (fewest, fewest),
        var (_, most) when !IsSet("min-moves") => (most, most),
        var (fewest, most) =>
            throw new InputException($"the setting 'min-moves' of 'ils' is {fewest}, above 'max-moves', which is {most}"),
    };

    internal override void CheckSupports(Instance shop)
    {
        base.CheckSupports(shop);
        _ = Moves;
    }

    protected override void Search(InsertionSearch search)
    {
        (Neighbourhood kind, bool stopsAtFirst, (int fewest, int most)) = (Kind, StopsAtFirst, Moves);
        while (true)
        {
            search.Descend(kind, stopsAtFirst);
            if (search.Worker.ShouldStop) return;
            search.Perturb(search.Worker.Rng.Between(fewest, most));
        }
    }
}
