namespace FastKernel.Studies.CpSat;

/// <summary>
/// One instance solved by <c>auto</c> and by CP-SAT, on two threads each and one after the other, both verified.
/// </summary>
internal sealed record Duel(string Name, SolveResult[] Ours, int Theirs, List<(double Seconds, double Makespan)> TheirTrace)
{
    public static readonly TimeSpan TheirLimit = TimeSpan.FromSeconds(10);

    /// <summary>Prints a row for each instance, and how often our first and shortest budget is no worse than CP-SAT.</summary>
    public static List<Duel> RunAll(IEnumerable<(string Name, Instance Shop)> instances, params TimeSpan[] budgets)
    {
        NativeBaseline.PrintCoreSpeed();
        Solver.WarmUp();
        Console.WriteLine($"\n| Instance | Operations | "
            + $"{string.Concat(budgets.Select(budget => $"`auto` {budget.TotalSeconds} s | "))}CP-SAT 10 s |");
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", budgets.Length + 2))}");
        List<Duel> duels = [];
        foreach ((string name, Instance shop) in instances)
        {
            SolveResult[] ours =
                [.. budgets.Select(budget => Solver.Solve(shop, new SolveOptions { TimeLimit = budget, Threads = 2 }))];
            (Schedule theirs, var trace) = new CpSatModel(
                Solver.Solve(shop, new SolveOptions { Algorithm = Algorithms.Mwkr }).Schedule).Solve(TheirLimit, 2);
            if (ours.Select(result => result.Schedule).Append(theirs).SelectMany(Verifier.Verify)
                .FirstOrDefault() is { } violation)
                throw new InvalidOperationException($"{name}: {violation.Message}");
            Console.WriteLine($"| {name} | {shop.OperationCount:N0} | "
                + $"{string.Concat(ours.Select(result => $"{result.Makespan} | "))}{theirs.Makespan} |");
            duels.Add(new Duel(name, ours, theirs.Makespan, trace));
        }

        double ratio = duels.Average(duel => (double)duel.Theirs / duel.Ours[0].Makespan);
        Console.WriteLine($"\n`auto` after {budgets[0].TotalSeconds} s is no worse on "
            + $"{duels.Count(duel => duel.Ours[0].Makespan <= duel.Theirs)} "
            + $"of {duels.Count}; CP-SAT's makespan is {ratio:F3} times ours in the mean.");
        return duels;
    }
}
