using BenchmarkDotNet.Attributes;

namespace FastKernel.Benchmarks;

/// <summary>Giving a sequence its times, which every result and every repaired plan goes through.</summary>
[MemoryDiagnoser]
public class TimelineBenchmarks
{
    private readonly Instance shop = InstanceGenerator.Generate(new ShopRecipe(30, 20, ShopFeatures.None, 1));
    private Timeline timeline = null!;
    private int[] sequence = [];

    [GlobalSetup]
    public void Setup()
    {
        timeline = new Timeline(shop.Size);
        sequence = Array.ConvertAll(shop.TopologicalOrder, operation => shop.OptionOffsets[operation]);
    }

    [Benchmark]
    public int Play() => timeline.Play(shop, sequence);
}
