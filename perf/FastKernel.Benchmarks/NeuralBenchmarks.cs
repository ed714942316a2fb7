using BenchmarkDotNet.Attributes;
using FastKernel.Neural.Decoding;
using FastKernel.Neural.Kernels;
using FastKernel.Neural.Policies;
using FastKernel.Neural.Storage;

namespace FastKernel.Benchmarks;

/// <summary>One greedy rollout of a shipped policy on a generated 15x15 shop.</summary>
[MemoryDiagnoser]
public class PolicyBenchmarks : IDisposable
{
    private Scorer scorer = null!;
    private Episode episode = null!;

    [Params("residual", "residual-flexible", "l2d")]
    public string Weights { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        Instance shop = InstanceGenerator.Generate(
            new ShopRecipe(15, 15, Weights == "residual-flexible" ? ShopFeatures.Flexible : 0));
        Policy policy = ShippedPolicies.For(Weights == "l2d" ? PolicyKind.L2d : PolicyKind.Residual, shop);
        scorer = new Scorer(policy, policy.OpenBackend(), PhaseClock.Off);
        episode = policy.Shape.Prepare(shop).NewEpisode();
    }

    [GlobalCleanup]
    public void Dispose()
    {
        scorer.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark]
    public int GreedyRollout()
    {
        for (episode.Reset(); !episode.IsDone && scorer.Score([episode], Deadline.Never);) episode.Take(Softmax.Best(scorer[0]));
        return episode.Makespan;
    }
}

/// <summary>A square dense layer on the 225 nodes of a 15x15 shop.</summary>
[MemoryDiagnoser]
public class MultiplyBenchmarks
{
    private const int Rows = 225;

    private readonly AlignedFloats input = new(), matrix = new(), output = new();

    [Params(32, 64, 256)]
    public int Width { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        input.Reserve(Rows * Width).Fill(0.5f);
        output.Reserve(Rows * Width);
        MatrixMultiply.Pack([.. Enumerable.Repeat(0.25f, Width * Width)], Width, 1, Width, Width, matrix);
    }

    [Benchmark]
    public unsafe void Multiply() => MatrixMultiply.OfPacked(input.Start, matrix.Start, output.Start, Rows, Width, Width).Run();
}
