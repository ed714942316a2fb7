using FastKernel.Neural.Decoding;
using FastKernel.Neural.Layers;
using FastKernel.Neural.Policies;
using FastKernel.Neural.Storage;

namespace FastKernel.Neural;

/// <summary>A policy, the shipped one unless another is given, under one of the decoders. An iteration is a rollout.</summary>
internal sealed class NeuralAlgorithm(PolicyKind kind, Policy? policy = null) : Algorithm(
    PolicyShape.NameOf(kind),
    kind == PolicyKind.L2d ? "Learning to Dispatch: a graph network picks the next job"
        : "Residual Scheduling: a graph network picks the next operation and machine",
    kind == PolicyKind.L2d ? ShopFeatures.None : ShopFeatures.Flexible | ShopFeatures.Releases,
    AlgorithmSetting.Choice("decoder", "greedy", Decoders, "How the network's scores become schedules"),
    AlgorithmSetting.Integer(
        "samples", 100, 1, 1_000_000_000,
        "The rollouts of sample, or the width of beam; rsgc and gs make one sweep unless it is set"),
    AlgorithmSetting.Number(
        "step", 0.01, 0, 1, "How fast rsgc and gs raise their budget of deviations, as a share of the decisions"),
    AlgorithmSetting.Number(
        "temperature", 1, 0.001, 1000, "Divides the scores before sample, gs and beam turn them into probabilities"))
{
    /// <summary>
    /// The most numbers in one layer's output for one graph, 64 MB, and the most nodes and links in all of a beam.
    /// </summary>
    private const long MaxLayerOutputs = 1 << 24, MaxBeamSize = 1 << 24;

    /// <summary>In the order of <see cref="Decoder"/>.</summary>
    private static readonly string[] Decoders = ["greedy", "sample", "rsgc", "gs", "beam"];

    public PolicyKind Kind => kind;

    public override bool SupportsDevice => true;

    internal override bool EndsByItself => true;

    private Decoder Decoder => (Decoder)Array.IndexOf(Decoders, Text("decoder"));

    internal override void CheckSupports(Instance shop)
    {
        base.CheckSupports(shop);
        int width = PolicyFor(shop).Shape.Width;
        long nodes = Math.Max(shop.OptionCount, shop.MachineCount);
        if (nodes * Network.Padded(width) > MaxLayerOutputs)
        {
            throw new InputException($"'{Name}' at width {width} takes at most {MaxLayerOutputs / Network.Padded(width)} "
                + $"machine options, and this instance has {nodes}; 'auto' can solve it");
        }

        // An episode's fixed cost is about that of a hundred nodes.
        long widest = MaxBeamSize / (nodes + 100);
        if (Decoder == Decoder.Beam && Integer("samples") > widest)
            throw new InputException(
                $"a beam this wide would not fit in memory: for this instance, set 'samples' to at most {widest}");
    }

    internal override void Search(SearchRun run)
    {
        Policy chosen = PolicyFor(run.Instance);
        ChainShop shop = chosen.Shape.Prepare(run.Instance);
        bool parallel = run.Device is null && Decoder is Decoder.Sample or Decoder.Rsgc or Decoder.Gs;
        using var first = new DecodingWorker(parallel ? run.Workers[0] : run.SoleWorker(), chosen, shop);

        // Every decoder begins with the greedy rollout, so that none does worse.
        var plan = new RolloutPlan(Decoder, run.Seed, (float)Number("temperature"), Height: first.Greedy(), Number("step"));
        int samples = Integer("samples");
        int rollouts = Decoder == Decoder.Sample || IsSet("samples") ? samples : 1 + plan.SweepLength;
        if (Decoder == Decoder.Greedy || plan.Height == 0 || run.Limits.Deadline.HasPassed) return;
        if (Decoder == Decoder.Beam)
        {
            new BeamSearch(first, shop, samples, plan.Temperature).Run();
        }
        else if (!parallel)
        {
            first.Sample(plan, 1, 1, rollouts);
        }
        else
        {
            int threads = run.Workers.Length;
            run.OnEachWorker(worker =>
            {
                using DecodingWorker? own = worker.Index == 0 ? null : new DecodingWorker(worker, chosen, shop);
                (own ?? first).Sample(plan, own is null ? threads : worker.Index, threads, rollouts);
            });
        }
    }

    private Policy PolicyFor(Instance shop) => policy ?? ShippedPolicies.For(kind, shop);
}
