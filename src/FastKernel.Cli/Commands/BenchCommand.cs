using System.CommandLine;
using System.Diagnostics;
using FastKernel.Cli.Campaigns;

namespace FastKernel.Cli.Commands;

/// <summary><c>fastkernel bench</c>: plans a campaign, leaves out what is recorded, and runs this process's share.</summary>
internal sealed class BenchCommand : Subcommand
{
    private const int MostRuns = 10_000_000;

    private readonly Argument<string[]> instances =
        Flags.Files("INSTANCE", "Instance files, or folders that stand for all their .txt and .fjs files");
    private readonly Option<string[]> algorithms =
        Flags.Values(
            "--algorithms", "A,B", "The algorithms; NAME:KEY=VALUE is a variant with a setting of its own [default: auto]", "-a");

    private readonly Option<string[]> set =
        Flags.Values("--set", "KEY=VALUE", "A setting for every algorithm that has it; may be repeated");
    private readonly Option<string> seeds = Flags.Value("--seeds", "N", "Run the seeds 1 to N [default: 1]");
    private readonly Option<string> timeLimit =
        Flags.Value("--time-limit", "TIME", "The time of each run [default: 1s, unless --iterations is given]", "-t");
    private readonly Option<string> iterations = Flags.Value("--iterations", "N", "The iterations of each run");
    private readonly Option<string> threads = Flags.Value("--threads", "N", "The threads of each run [default: 1]");
    private readonly Option<string> parallel =
        Flags.Value("--parallel", "N", "The runs at a time [default: processors / threads]");
    private readonly Option<string[]> rates =
        Flags.Values("--learning-effect", "A,B", "Run each instance at each of these learning rates");
    private readonly DeviceOption device = new();
    private readonly Option<string> output =
        Flags.Value("--output", "FOLDER", "The campaign's folder; runs that it already holds are skipped", "-o");
    private readonly Option<bool> keep = Flags.Switch("--keep-schedules", "Also write each run's schedule into the folder");
    private readonly Option<string> warmUp =
        Flags.Value("--warm-up", "TIME", "Untimed solving for each algorithm and kind of shop [default: 500ms]");
    private readonly Option<string> shard =
        Flags.Value(
            "--shard", "RANK/COUNT", "Do one share of the runs, such as 0/4 [default: by the rank that MPI or Slurm gives]");

    public BenchCommand() : base("bench", "Run instances x algorithms x seeds, and record each run. The same command resumes.") =>
        Takes(instances, algorithms, set, seeds, timeLimit, iterations, threads, parallel, rates, device.Symbol, output,
            keep, warmUp, shard);

    public override string[] Examples =>
    [
        "bench instances/ta0*.txt --algorithms auto,gnrpa,mwkr --seeds 3 --time-limit 100ms --output runs",
        "bench instances/ta01.txt --algorithms ils,ils:neighbourhood=cropped --learning-effect 0.1,0.3 --output learning",
    ];

    public override int Run(ParseResult parse, Terminal terminal)
    {
        string folder = parse.Text(output) ?? throw new InputException("--output FOLDER is missing: the runs need a place");
        if (File.Exists(folder)) throw new InputException("this is a file, and --output takes a folder", folder);
        Shard share = parse.Text(shard) is not { } text ? Shard.FromLauncher(terminal.Variable)
            : Shard.Parse(text) ?? throw Flags.Refuse(shard, text, "a rank from 0 and the number of shares, such as 0/4");
        int threadCount = parse.Integer(threads, 1, SolveOptions.MaxThreads) ?? 1;
        int atOnce =
            parse.Integer(parallel, 1, SolveOptions.MaxThreads) ?? Math.Max(Shard.Processors(terminal.Variable) / threadCount, 1);
        TimeSpan rehearsal = parse.Duration(warmUp) ?? TimeSpan.FromMilliseconds(500);
        Campaign campaign = Plan(parse, threadCount);
        bool[] onDevice = [.. campaign.Entrants.Select(entrant => device.IsFor(parse, entrant.Options.Algorithm))];
        using ComputeDevice? accelerator = onDevice.Contains(true) ? device.Open(parse, terminal) : null;
        if (accelerator is not null)
        {
            // Runs that shared a device would slow each other.
            atOnce = 1;
            campaign = campaign with { Entrants = [.. campaign.Entrants.Select((entrant, i) => onDevice[i] ? entrant.On(accelerator) : entrant)] };
        }

        using var log = new RunLog(folder, share);
        List<RunRecord> earlier = RunLog.Read(folder);
        HashSet<RunKey> recorded = [.. earlier.Select(run => run.Key)];
        PlannedRun[] own = [.. campaign.Continuing(earlier, folder).RunsOf(share)];
        PlannedRun[] open = [.. own.Where(run => !recorded.Contains(run.Key))];

        var runner = new CampaignRunner(open, log, folder) { KeepSchedules = parse.Has(keep) };
        CancellationToken cancellation = terminal.Cancellation;
        long started = Stopwatch.GetTimestamp();
        int done = LiveProgress.Show(terminal, runner.Progress, () =>
        {
            if (rehearsal > TimeSpan.Zero) runner.WarmUp(rehearsal, cancellation);
            return runner.Run(atOnce, cancellation);
        });

        string who = share.Count > 1 ? $"Rank {share.Rank} of {share.Count}: " : "";
        string before = own.Length > open.Length ? $"; {own.Length - open.Length:N0} were there already" : "";
        string time = Display.Time(Stopwatch.GetElapsedTime(started).TotalSeconds);
        terminal.Say($"{who}{Display.Count(done, "run")} verified and recorded in {time}{before}.");
        if (done < open.Length) terminal.Say($"Interrupted with {open.Length - done:N0} to do; the same command resumes.");
        else if (share.Count == 1) terminal.Say($"See them with: fastkernel report {folder}");
        return done < open.Length ? ExitCode.Interrupted : ExitCode.Done;
    }

    /// <summary>Reads and checks everything now, so that a campaign of hours cannot fail at its last instance.</summary>
    private Campaign Plan(ParseResult parse, int threadCount)
    {
        var shared = new SolveOptions { TimeLimit = parse.Duration(timeLimit), Iterations = parse.Long(iterations),
            Threads = threadCount };
        int seedCount = parse.Integer(seeds, 1) ?? 1;
        Entrant[] entrants = Entrants(parse, shared);
        double?[] learning =
            [.. parse.List(rates).Select(text => (double?)Flags.Number(rates, text)).Distinct().DefaultIfEmpty()];

        var cases = new List<Case>();
        foreach (string name in InstancePaths.Expand(parse.Texts(instances)))
        {
            var shop = Instance.Load(name);
            string fingerprint = Fingerprint.Of(shop);
            cases.AddRange(learning.Select(rate => new Case(name, fingerprint, InstanceInput.WithLearning(shop, rate, name))));
            try
            {
                foreach (Entrant entrant in entrants) entrant.Options.Algorithm.CheckSupports(cases[^1].Shop);
            }
            catch (InputException error)
            {
                throw new InputException(error.Cause, name, null, error);
            }
        }
        var campaign = new Campaign([.. cases], entrants, seedCount);
        return campaign.RunCount <= MostRuns
            ? campaign
            : throw new InputException($"that makes {campaign.RunCount:N0} runs, and the limit is {MostRuns:N0}");
    }

    private Entrant[] Entrants(ParseResult parse, SolveOptions shared)
    {
        static bool Knows(Algorithm algorithm, string setting) =>
            algorithm.Settings.Any(known => known.Key == Catalog.Setting(setting).Key);

        string[] common = parse.Texts(set);
        var entrants = new List<Entrant>();
        foreach (string label in parse.List(algorithms).DefaultIfEmpty("auto").Distinct())
        {
            string[] parts = label.Split(':');
            Algorithm algorithm = Catalog.Find(parts[0]);
            algorithm = algorithm.With([.. common.Where(setting => Knows(algorithm, setting)), .. parts[1..]]);
            Dictionary<string, string> values =
                algorithm.Settings.ToDictionary(setting => setting.Key, setting => algorithm.Text(setting.Key));
            var settings =
                new RunSettings(shared.Threads, device.Name(parse), values, shared.TimeLimit?.TotalSeconds, shared.Iterations);
            entrants.Add(new Entrant(label, shared with { Algorithm = algorithm }, settings));
        }

        string[] keys = [.. entrants.SelectMany(entrant => entrant.Settings.Set.Keys)];
        if (common.Select(setting => Catalog.Setting(setting).Key).Except(keys).FirstOrDefault() is { } unknown)
            throw new InputException($"none of the algorithms has a setting '{unknown}'{Spelling.Suggest(unknown, keys)}");
        return [.. entrants];
    }
}
