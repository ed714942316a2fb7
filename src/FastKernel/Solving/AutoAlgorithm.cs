namespace FastKernel;

/// <summary>The default solver.</summary>
internal sealed class AutoAlgorithm() : Algorithm("auto", "The best for the instance and the budget", AllFeatures)
{
    internal override void Search(SearchRun run)
    {
        Instance shop = run.Instance;
        int[] sequence = Array.ConvertAll(shop.TopologicalOrder, operation => shop.OptionOffsets[operation]);
        run.Workers[0].Offer(new Timeline(shop.Size).Play(shop, sequence), sequence);
    }
}
