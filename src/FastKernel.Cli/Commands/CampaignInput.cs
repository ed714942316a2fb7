using System.CommandLine;
using FastKernel.Cli.Campaigns;

namespace FastKernel.Cli.Commands;

/// <summary>The arguments and options that say which runs a campaign has.</summary>
internal sealed class CampaignInput
{
    private const int MostRuns = 10_000_000;

    private readonly Argument<string[]> instances =
        Flags.Files("INSTANCE", "Instance files, or folders that stand for all their .txt and .fjs files");
    private readonly Option<string[]> algorithms =
        Flags.Values("--algorithms", "A,B", "The algorithms; NAME:KEY=VALUE is a variant of one [default: auto]", "-a");
    private readonly Option<string[]> set =
        Flags.Values("--set", "KEY=VALUE", "A setting for every algorithm that has it; may be repeated");
    private readonly Option<string> seeds = Flags.Value("--seeds", "N", "Run the seeds 1 to N [default: 1]");
    private readonly Option<string> timeLimit =
        Flags.Value("--time-limit", "TIME", "The time of each run [default: 1s, unless --iterations is given]", "-t");
    private readonly Option<string> iterations = Flags.Value("--iterations", "N", "The iterations of each run");
    private readonly Option<string> threads = Flags.Value("--threads", "N", "The threads of each run [default: 1]");
    private readonly Option<string[]> rates =
        Flags.Values("--learning-effect", "A,B", "Run each instance at each of these learning rates");
    private readonly Option<string> weights =
        Flags.Value("--weights", "FILE", "The network of l2d or residual, as safetensors [default: the shipped one]");

    public DeviceOption Device { get; } = new();

    public Symbol[] Symbols => [instances, algorithms, set, seeds, timeLimit, iterations, threads, rates, weights, Device.Symbol];

    /// <summary>Reads and checks everything now, so that a campaign of hours cannot fail at its last instance.</summary>
    public Campaign Plan(ParseResult parse)
    {
        int seedCount = parse.Integer(seeds, 1) ?? 1;
        Entrant[] entrants = Entrants(parse);
        List<double?> learning = [.. parse.List(rates).Select(text => (double?)Flags.Number(rates, text)).Distinct()];

        var cases = new List<Case>();
        foreach (string name in InstancePaths.Expand(parse.Texts(instances)))
        {
            var shop = Instance.Load(name);
            string fingerprint = Fingerprint.Of(shop);
            foreach (double? rate in learning.DefaultIfEmpty())
                cases.Add(new Case(name, fingerprint, InstanceInput.WithLearning(shop, rate, name)));
            foreach (Entrant entrant in entrants) InstanceInput.CheckSupports(entrant.Options.Algorithm, cases[^1].Shop, name);
        }
        var campaign = new Campaign([.. cases], entrants, seedCount);
        return campaign.RunCount <= MostRuns
            ? campaign
            : throw new InputException($"that makes {campaign.RunCount:N0} runs, and the limit is {MostRuns:N0}");
    }

    private Entrant[] Entrants(ParseResult parse)
    {
        Entrant[] entrants = [.. parse.List(algorithms).DefaultIfEmpty("auto").Distinct().Select(label => Enter(parse, label))];
        string[] keys = [.. entrants.SelectMany(entrant => entrant.Settings.Set.Keys)];
        if (parse.Texts(set).Select(setting => Catalog.Setting(setting).Key).Except(keys).FirstOrDefault() is { } unknown)
            throw new InputException($"none of the algorithms has a setting '{unknown}'{Spelling.Suggest(unknown, keys)}");
        if (parse.Has(weights) && entrants.All(entrant => entrant.Settings.Weights is null))
            throw new InputException("none of the algorithms takes --weights; 'l2d' and 'residual' do");
        return entrants;
    }

    private Entrant Enter(ParseResult parse, string label)
    {
        string[] parts = label.Split(':');
        Algorithm algorithm = Catalog.Find(parts[0]);
        string[] keys = [.. algorithm.Settings.Select(setting => setting.Key)];
        algorithm = algorithm.With([.. parse.Texts(set).Where(text => keys.Contains(Catalog.Setting(text).Key)), .. parts[1..]]);
        string? network = algorithm.HasWeights() ? parse.Text(weights) : null;
        var options = new SolveOptions
        {
            Algorithm = network is null ? algorithm : algorithm.WithWeights(network),
            TimeLimit = parse.Duration(timeLimit),
            Iterations = parse.Long(iterations),
            Threads = parse.Integer(threads, 1, SolveOptions.MaxThreads) ?? 1,
        };
        return new Entrant(label, options, new RunSettings(
            options.Threads, Device.Name(parse), keys.ToDictionary(key => key, algorithm.Text),
            options.TimeLimit?.TotalSeconds, options.Iterations, network is null ? null : Fingerprint.OfFile(network)));
    }
}
