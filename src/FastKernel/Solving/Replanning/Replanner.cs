using System.Diagnostics;

namespace FastKernel.Replanning;

/// <summary>Fixes the started part of an old plan, searches the rest from the repaired plan, and reports on the whole.</summary>
internal static class Replanner
{
    public static SolveResult Run(
        Instance shop, OldPlan plan, int now, SolveOptions options, long began, CancellationToken cancellation)
    {
        Check(shop, now, options);
        int[] order = plan.Order(now);
        var started = new StartedWork(shop, plan, order, now);
        var trace = new List<Improvement>();
        void Report(Improvement improvement)
        {
            if (trace.Count > 0 && improvement.Makespan >= trace[^1].Makespan) return;
            trace.Add(improvement);
            options.OnImprovement?.Invoke(improvement);
        }

        Schedule schedule;
        SolveResult? search = null;
        int bound = 0;
        if (started.Count == shop.OperationCount)
        {
            schedule = new Schedule(shop, started.Operations);
            Report(new Improvement(Stopwatch.GetElapsedTime(began), schedule.Makespan, schedule.Makespan));
        }
        else
        {
            // Nothing ends the whole before the started work does, so the rest need not beat that.
            var rest = new RemainingShop(shop, started);
            (int floor, int? safeBound) = (started.Makespan, rest.SafeBound());
            SolveOptions forRest = options with
            {
                Target = Math.Max(options.Target ?? 0, floor),
                OnImprovement = step => Report(
                    new Improvement(step.Elapsed, Math.Max(step.Makespan, floor), Math.Max(safeBound ?? step.LowerBound, floor))),
            };
            search = Solver.Run(rest.Instance, forRest, rest.Repair(plan, order), began, cancellation);
            schedule = rest.Merge(search.Schedule);
            trace.RemoveAll(step => step.Makespan < schedule.Makespan);
            bound = safeBound ?? search.LowerBound;
        }

        return new SolveResult(schedule, options.Algorithm.Name)
        {
            Seed = options.Seed,
            LowerBound = Math.Max(bound, started.Makespan),
            Iterations = search?.Iterations ?? 0,
            Trace = trace,
            Statistics = new SortedDictionary<string, double>(search?.Statistics.ToDictionary() ?? [], StringComparer.Ordinal)
            {
                ["startedOperations"] = started.Count,
            },
            Notes = [.. Changes(plan), .. started.Notes(), .. search?.Notes ?? []],
            Profile = search?.Profile ?? [],
            Elapsed = Stopwatch.GetElapsedTime(began),
        };
    }

    private static void Check(Instance shop, int now, SolveOptions options)
    {
        options.Validate();
        options.Algorithm.CheckSupports(shop);
        if (now is < 0 or > Limits.Horizon)
            throw new InputException($"the time to replan from must be from 0 to {Limits.Horizon}, not {now}");
        if (now > 0 && !options.Algorithm.Supports.HasFlag(ShopFeatures.Releases))
            throw new InputException(
                $"'{options.Algorithm.Name}' cannot honour release times, which replanning needs; 'auto' can");
    }

    private static IEnumerable<string> Changes(OldPlan plan)
    {
        int added = plan.Slots.Count(slot => slot is null);
        if (added == plan.Slots.Length)
            yield return "The old plan names no operation of this instance, so all is planned afresh.";
        else if (added > 0 || plan.Removed > 0)
            yield return $"Operations since the old plan: {added} added, {plan.Removed} removed.";
    }
}
