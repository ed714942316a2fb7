using System.CommandLine;
using FastKernel.Regression;

var baseline =
    new Argument<string>("baseline") { Description = "The commit to compare with", DefaultValueFactory = _ => "HEAD~1" };
var candidate = new Argument<string>("candidate") { Description = "The commit to judge", DefaultValueFactory = _ => "HEAD" };
var filter =
    new Option<string[]>("--filter") { Description = "Globs on the benchmarks' full names", DefaultValueFactory = _ => ["*"] };
var threshold =
    new Option<double>("--threshold") { Description = "The slowdown to tolerate, in percent", DefaultValueFactory = _ => 5 };
var rounds =
    new Option<int>("--max-rounds") { Description = "The most rounds while a verdict is unclear", DefaultValueFactory = _ => 12 };
var selfCheck =
    new Option<bool>("--self-check") { Description = "Check that HEAD passes against itself, and fails with a planted slowdown" };
var command =
    new RootCommand("Benchmarks two commits side by side. Exit status: 0 no regression, 1 a regression, 2 could not compare.")
{
    baseline, candidate, filter, threshold, rounds, selfCheck,
};

command.SetAction((parse, cancellation) => Task.Run(() => Run(parse, cancellation), CancellationToken.None));
ParseResult parsed = command.Parse(args);

// After Ctrl-C the scratch folders take longer to remove than the default of two seconds.
int status = await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromMinutes(1) });
return parsed.Errors.Count > 0 ? 2 : status;

int Run(ParseResult parse, CancellationToken cancellation)
{
    try
    {
        if (parse.GetValue(threshold) is not (>= 0 and <= 100))
            throw new ComparisonException("--threshold must be from 0 to 100");
        if (parse.GetValue(rounds) < Judge.LeastRounds)
            throw new ComparisonException($"--max-rounds must be at least {Judge.LeastRounds}");
        var contest = new Contest(new Judge(parse.GetValue(threshold) / 100), parse.GetValue(rounds), Console.Error);
        var shell = new Shell(cancellation);
        if (parse.GetValue(selfCheck)) return SelfCheck.Passes(contest, shell) ? 0 : 1;

        using var old = new Checkout(parse.GetRequiredValue(baseline), shell);
        using var changed = new Checkout(parse.GetRequiredValue(candidate), shell);
        old.Build();
        changed.Build();
        List<Finding> findings = contest.Run(old, changed, parse.GetRequiredValue(filter));
        Console.WriteLine(Finding.Table(findings, old.Name, changed.Name));
        return findings.Any(finding => finding.IsRegression) ? 1 : 0;
    }
    catch (Exception exception) when (exception is ComparisonException or OperationCanceledException)
    {
        Console.Error.WriteLine(exception.Message);
        return 2;
    }
}
