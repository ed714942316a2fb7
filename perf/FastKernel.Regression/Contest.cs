namespace FastKernel.Regression;

/// <summary>
/// Runs two suites in turns, one benchmark method at a time, until the judge is sure or the rounds are used up.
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
            // The commits take turns to go first, so that a steady drift, or what the first run leaves warm, favours neither.
            progress.WriteLine($"{method}, round {round}");
            if (round % 2 == 1) old.Add(baseline.Measure(method));
            changed.Add(candidate.Measure(method));
            if (round % 2 == 0) old.Add(baseline.Measure(method));

            if (round < Judge.LeastRounds) continue;
            List<Finding> findings = [.. old[0].Keys.Union(changed[0].Keys).Select(Decide)];
            if (round >= maxRounds || findings.All(finding => finding.Verdict != Verdict.Unclear)) return findings;
        }
    }
}
