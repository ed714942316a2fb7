using Google.OrTools.Sat;

namespace FastKernel.Studies.CpSat;

/// <summary>
/// The usual constraint model of a shop for OR-Tools CP-SAT: an optional interval for each option, no overlap on each
/// machine, and with setups a circuit that orders each machine. Every variable is hinted from a given schedule.
/// </summary>
internal sealed class CpSatModel
{
    private readonly CpModel model = new();
    private readonly Instance shop;
    private readonly Schedule hint;
    private readonly IntVar[] starts, ends;
    private readonly ILiteral[] chosen;

    public CpSatModel(Schedule hint)
    {
        (shop, this.hint) = (hint.Instance, hint);
        starts = [.. hint.Operations.Select(entry => Variable(shop.Release[entry.Operation], hint.Makespan, entry.Start))];
        ends = [.. hint.Operations.Select(entry => Variable(0, hint.Makespan, entry.End))];
        chosen = new ILiteral[shop.OptionCount];
        IntVar makespan = Variable(0, hint.Makespan, hint.Makespan);
        for (int operation = 0; operation < shop.OperationCount; operation++)
        {
            AddChoice(operation);
            foreach (int before in shop.PredecessorsOf(operation)) model.Add(starts[operation] >= ends[before]);
            if (shop.Successors[operation].IsEmpty) model.Add(makespan >= ends[operation]);
        }
        for (int machine = 0; machine < shop.MachineCount; machine++) AddMachine(machine);
        model.Minimize(makespan);
    }

    /// <summary>
    /// CP-SAT's best schedule, or the hint if it returns none, and its makespans over time. Building the model is not timed.
    /// </summary>
    public (Schedule Schedule, List<(double Seconds, double Makespan)> Trace) Solve(TimeSpan limit, int threads)
    {
        using var solver =
            new CpSolver { StringParameters = $"max_time_in_seconds:{limit.TotalSeconds} num_workers:{threads} random_seed:1" };
        using var recorder = new Recorder();
        recorder.Trace.Add((0, hint.Makespan));
        CpSolverStatus status = solver.Solve(model, recorder);
        if (status == CpSolverStatus.Unknown) return (hint, recorder.Trace);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            throw new InvalidOperationException($"CP-SAT says {status}.");

        ScheduledOperation[] operations =
        [
            .. from option in Enumerable.Range(0, shop.OptionCount)
               where solver.BooleanValue(chosen[option])
               let operation = shop.OptionOperation[option]
               select new ScheduledOperation(
                   operation, shop.OptionMachine[option], (int)solver.Value(starts[operation]),
                   (int)solver.Value(ends[operation])),
        ];
        return (new Schedule(shop, operations), recorder.Trace);
    }

    private void AddChoice(int operation)
    {
        Range options = shop.OptionsOf(operation);
        bool isFixed = shop.MachinesOf(operation).Length == 1;
        for (int option = options.Start.Value; option < options.End.Value; option++)
            chosen[option] = isFixed ? model.TrueLiteral() : Literal(IsHinted(option));
        if (!isFixed) model.AddExactlyOne(chosen[options]);

        int[] durations = shop.DurationsOf(operation).ToArray();
        IntVar duration =
            Variable(durations.Min(), durations.Max(), hint.Operations[operation].End - hint.Operations[operation].Start);
        model.Add(ends[operation] == starts[operation] + duration);
        foreach ((ILiteral literal, int time) in chosen[options].Zip(durations))
            model.Add(duration == time).OnlyEnforceIf(literal);
    }

    private void AddMachine(int machine)
    {
        int[] options = shop.MachineOptions[machine].ToArray();
        List<IntervalVar> busy =
        [
            .. options.Select(
                option => model.NewOptionalFixedSizeIntervalVar(Start(option), shop.OptionDuration[option], chosen[option], "")),
            .. from period in shop.Downtime?.Periods ?? []
               where period.Machine == machine
               select model.NewFixedSizeIntervalVar(period.From, period.To - period.From, ""),
        ];
        foreach (int option in options) model.Add(Start(option) >= shop.MachineReady[machine]).OnlyEnforceIf(chosen[option]);
        if (shop.Setups is not null && options.Length > 0) busy.AddRange(AddSetups(machine, options));
        model.AddNoOverlap(busy);
    }

    /// <summary>
    /// Node 0 of the circuit is the machine's start and end. Returns the interval of the setup before each option.
    /// </summary>
    private List<IntervalVar> AddSetups(int machine, int[] options)
    {
        int[] order =
            [-1, .. options.Where(IsHinted).OrderBy(option => hint.Operations[shop.OptionOperation[option]].Position), -1];
        HashSet<(int, int)> neighbours = [.. order.Zip(order.Skip(1))];
        CircuitConstraint circuit = model.AddCircuit();
        circuit.AddArc(0, 0, Literal(order.Length == 2));
        List<IntervalVar> intervals = [];
        foreach ((int index, int option) in options.Index())
        {
            int hinted = IsHinted(option) ? shop.Setups!.Between(machine, order[Array.IndexOf(order, option) - 1], option) : 0;
            IntVar setup = Variable(0, shop.Setups!.Longest[machine], hinted);
            IntVar begin = Variable(0, hint.Makespan, hint.Operations[shop.OptionOperation[option]].Start - hinted);
            intervals.Add(model.NewOptionalIntervalVar(begin, setup, Start(option), chosen[option], ""));
            model.Add(begin >= shop.MachineReady[machine]).OnlyEnforceIf(chosen[option]);
            circuit.AddArc(index + 1, index + 1, chosen[option].Not());
            circuit.AddArc(index + 1, 0, Literal(neighbours.Contains((option, -1))));
            foreach ((int node, int previous) in options.Prepend(-1).Index().Where(other => other.Item != option))
            {
                BoolVar follows = Literal(neighbours.Contains((previous, option)));
                circuit.AddArc(node, index + 1, follows);
                model.Add(setup == shop.Setups.Between(machine, previous, option)).OnlyEnforceIf(follows);
                if (previous >= 0) model.Add(begin >= ends[shop.OptionOperation[previous]]).OnlyEnforceIf(follows);
            }
        }
        return intervals;
    }

    private IntVar Start(int option) => starts[shop.OptionOperation[option]];

    private bool IsHinted(int option) => hint.Operations[shop.OptionOperation[option]].Machine == shop.OptionMachine[option];

    private IntVar Variable(int low, int high, int hinted)
    {
        IntVar variable = model.NewIntVar(low, high, "");
        model.AddHint(variable, hinted);
        return variable;
    }

    private BoolVar Literal(bool hinted)
    {
        BoolVar literal = model.NewBoolVar("");
        model.AddHint(literal, hinted);
        return literal;
    }

    private sealed class Recorder : CpSolverSolutionCallback
    {
        public List<(double Seconds, double Makespan)> Trace { get; } = [];

        public override void OnSolutionCallback() => Trace.Add((WallTime(), ObjectiveValue()));
    }
}
