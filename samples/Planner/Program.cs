// A planner loop: plan the day, then replan within 20 ms whenever something happens on the floor.
using FastKernel;
using Planner;

var workshop = new Workshop();
workshop.Orders.AddRange(
    new Order("axles", Sawing: 10, Milling: 40, "black"),
    new Order("brackets", 15, 30, "white"),
    new Order("covers", 20, 20, "white"),
    new Order("drums", 10, 50, "black"),
    new Order("end caps", 15, 30, "black"),
    new Order("flanges", 20, 40, "white"));

(int Time, string What, Action Apply)[] events =
[
    (45, "mill 1 breaks down for an hour", () => workshop.Repairs.Add(("mill 1", 45, 105))),
    (90, "a rush order arrives", () => workshop.Orders.Add(new Order("RUSH", 10, 30, "white", Arrival: 90))),
];

// Compiles the search now, so that the first budget is not spent on that.
Solver.WarmUp();
var options = new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(20), Threads = 1 };
SolveResult plan = Solver.Solve(workshop.Build(), options);
Show(0, "the day begins", plan);

foreach ((int now, string what, Action apply) in events)
{
    apply();
    plan = Solver.Replan(workshop.Build(), plan.Schedule, now, options);
    Show(now, what, plan);
}

static void Show(int now, string what, SolveResult plan)
{
    if (Verifier.Verify(plan.Schedule) is [Violation violation, ..]) throw new InvalidOperationException(violation.Message);
    Console.WriteLine($"Minute {now}, {what}: all is done at minute {plan.Makespan} (lower bound {plan.LowerBound})");
    foreach (string note in plan.Notes) Console.WriteLine($"  {note}");

    Instance shop = plan.Schedule.Instance;
    for (int machine = 0; machine < shop.MachineCount; machine++)
    {
        IEnumerable<string> queue =
            from entry in plan.Schedule.Operations
            where entry.Machine == machine && entry.End > now
            orderby entry.Start
            let order = shop.JobName(shop.JobOf(entry.Operation))
            select $"{order} {entry.Start}-{entry.End}{(entry.Start < now ? " (running)" : "")}";
        Console.WriteLine($"  {shop.MachineName(machine),-8}{string.Join(", ", queue)}");
    }
    Console.WriteLine();
}
