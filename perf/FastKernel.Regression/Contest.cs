namespace FastKernel.Regression;

/// <summary>
/// Runs two suites side by side, one benchmark method at a time, until the judge is sure or the rounds are used up.
/// </summary>
internal sealed class Contest(Judge judge, int maxRounds, TextWriter progress)
{
    public List<Finding> Run(ISuite baseline, ISuite candidate, string[] filters)
    {
        string[] old = baseline.List(filters), changed = candidate.List(filters), both = [.. old.Intersect(changed)];
        if (both.Length == 0)
            throw new ComparisonException($"No benchmark in both commits matches {string.Join(" or ", filters)}");
        return
        [
            .. both.SelectMany(method => Rounds(baseline, candidate, method)),
            .. old.Union(changed).Except(both).Select(method => new Finding(method, Verdict.Unmatched)),
        ];
    }

    private List<Finding> Rounds(ISuite baseline, ISuite candidate, string method)
    {
        List<Dictionary<string, double>> old = [], changed = [];
        Finding Decide(string name) => old.Concat(changed).All(times => times.ContainsKey(name))
            ? judge.Decide(name, [.. old.Zip(changed, (a, b) => (a[name], b[name]))])
            : new Finding(name, Verdict.Unmatched);

        for (int round = 1; ; round++)
        {
            // The commits take turns to start first, so that a head start favours neither.
            progress.WriteLine($"{method}, round {round}");
            (ISuite first, ISuite second) = round % 2 == 1 ? (baseline, candidate) : (candidate, baseline);
            Dictionary<string, double>[] times =
                Task.WhenAll(first.Measure(method), second.Measure(method)).GetAwaiter().GetResult();
            old.Add(times[1 - round % 2]);
            changed.Add(times[round % 2]);

            if (round < Judge.LeastRounds) continue;
            List<Finding> findings = [.. old[0].Keys.Union(changed[0].Keys).Select(Decide)];
            if (round >= maxRounds || findings.All(finding => finding.Verdict != Verdict.Unclear)) return findings;
        }
    }
}
