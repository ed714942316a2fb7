namespace FastKernel;

/// <summary>
/// Checks a schedule against its instance. It reads only the instance's data as the user gave them, and shares no
/// timing logic with the solvers, so that a mistake there cannot hide here.
/// </summary>
public static class Verifier
{
    /// <summary>Every violation of the schedule; none if it is feasible.</summary>
    public static IReadOnlyList<Violation> Verify(Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        var check = new Check(schedule.Instance);
        ScheduledOperation?[] byOperation = check.Coverage(schedule.Span);
        check.Jobs(byOperation);
        check.Machines(byOperation);
        return check.Violations;
    }

    private sealed class Check(Instance shop)
    {
        private readonly Dictionary<(int, string?, string), int> setups =
            (shop.Setups?.Entries ?? []).ToDictionary(setup => (setup.Machine, setup.From, setup.To), setup => setup.Duration);

        public List<Violation> Violations { get; } = [];

        public ScheduledOperation?[] Coverage(ReadOnlySpan<ScheduledOperation> entries)
        {
            var byOperation = new ScheduledOperation?[shop.OperationCount];
            foreach (ScheduledOperation entry in entries)
            {
                if (entry.Operation < 0 || entry.Operation >= shop.OperationCount)
                    Violations.Add(
                        new(ViolationKind.UnknownOperation, entry.Operation, $"the instance has no operation {entry.Operation}"));
                else if (byOperation[entry.Operation] is not null)
                    Report(ViolationKind.Duplicate, entry.Operation, "is scheduled more than once");
                else
                    byOperation[entry.Operation] = entry;
            }
            for (int operation = 0; operation < byOperation.Length; operation++)
                if (byOperation[operation] is null) Report(ViolationKind.Missing, operation, "is missing from the schedule");
            return byOperation;
        }

        public void Jobs(ScheduledOperation?[] byOperation)
        {
            foreach (ScheduledOperation? listed in byOperation)
            {
                if (listed is not { Operation: int operation, Start: int start }) continue;
                if (start < shop.Release[operation])
                    Report(
                        ViolationKind.Release, operation, $"starts at {start}, before its release at {shop.Release[operation]}");
                foreach (int before in shop.PredecessorsOf(operation))
                {
                    if (byOperation[before] is { End: int end } && start < end)
                        Report(ViolationKind.Precedence, operation,
                            $"starts at {start}, before its predecessor '{shop.OperationName(before)}' ends at {end}");
                }
            }
        }

        public void Machines(ScheduledOperation?[] byOperation)
        {
            var sequences = new List<ScheduledOperation>?[shop.MachineCount];
            foreach (ScheduledOperation? listed in byOperation)
            {
                if (listed is not { } entry) continue;
                if (entry.Machine >= 0 && entry.Machine < shop.MachineCount) (sequences[entry.Machine] ??= []).Add(entry);
                else
                {
                    Report(ViolationKind.Machine, entry.Operation,
                        $"is on machine {entry.Machine}, which the instance does not have");
                }
            }
            for (int machine = 0; machine < sequences.Length; machine++)
            {
                if (sequences[machine] is not { } sequence) continue;
                sequence.Sort(static (a, b) => a.Start != b.Start
                    ? a.Start.CompareTo(b.Start)
                    : (a.End, a.Position, a.Operation).CompareTo((b.End, b.Position, b.Operation)));
                Machine(machine, sequence);
            }
        }

        private void Machine(int machine, List<ScheduledOperation> sequence)
        {
            string where = $"machine '{shop.MachineName(machine)}'";
            ScheduledOperation? latest = null;
            for (int position = 0; position < sequence.Count; position++)
            {
                ScheduledOperation entry = sequence[position];
                (int operation, _, int start, int end, _) = entry;
                Duration(entry, position, where);

                long setup = Setup(machine, position == 0 ? null : sequence[position - 1].Operation, operation);
                int ready = shop.ReadyTimeOf(machine);
                long free = Math.Max(ready, latest?.End ?? 0);
                if (latest is { } other && start < other.End)
                    Report(ViolationKind.Overlap, operation,
                        $"[{start}, {end}) overlaps {shop.Describe(other.Operation)} [{other.Start}, {other.End}) on {where}");
                else if (start < ready && ready > 0)
                    Report(ViolationKind.Release, operation, $"starts at {start}, before {where} is ready at {ready}");
                else if (setup > 0 && start - setup < free)
                    Report(ViolationKind.Setup, operation,
                        $"starts at {start}, but {where} is free from {free} and needs a setup of {setup}");

                Downtime(entry, setup, where);
                if (latest is null || end >= latest.Value.End) latest = entry;
            }
        }

        private void Duration(ScheduledOperation entry, int position, string where)
        {
            int choice = shop.MachinesOf(entry.Operation).IndexOf(entry.Machine);
            if (choice < 0)
            {
                Report(ViolationKind.Machine, entry.Operation, $"is on {where}, which cannot run it");
                return;
            }
            long expected = shop.DurationsOf(entry.Operation)[choice], taken = (long)entry.End - entry.Start;
            if (shop.Learning is { } learning)
                expected =
                    (long)Math.Floor(expected / Math.Pow(learning.Experience[entry.Machine] + position + 1, learning.Rate) + 0.5);
            if (taken != expected)
                Report(ViolationKind.Duration, entry.Operation, $"takes {taken} on {where}, but its duration is {expected}");
        }

        private int Setup(int machine, int? previous, int operation)
        {
            if (shop.FamilyOf(operation) is not { } to) return 0;
            if (previous is null) return setups.GetValueOrDefault((machine, null, to));
            return shop.FamilyOf(previous.Value) is { } from ? setups.GetValueOrDefault((machine, from, to)) : 0;
        }

        private void Downtime(ScheduledOperation entry, long setup, string where)
        {
            if (shop.Downtime is not { } calendar) return;
            int first = calendar.Offsets[entry.Machine];
            int found = Array.BinarySearch(calendar.From, first, calendar.Offsets[entry.Machine + 1] - first, entry.End);

            // Periods are disjoint, so if any reaches into the work, the last one that begins before its end does.
            int period = (found < 0 ? ~found : found) - 1;
            if (period < first || calendar.To[period] <= entry.Start - setup) return;
            string what = calendar.To[period] <= entry.Start
                ? $"has its setup [{entry.Start - setup}, {entry.Start})"
                : $"runs [{entry.Start}, {entry.End})";
            Report(ViolationKind.Downtime, entry.Operation,
                $"{what} across the downtime [{calendar.From[period]}, {calendar.To[period]}) of {where}");
        }

        private void Report(ViolationKind kind, int operation, string text) =>
            Violations.Add(new Violation(kind, operation, $"{shop.Describe(operation)} {text}"));
    }
}
