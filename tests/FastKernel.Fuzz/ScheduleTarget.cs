using FastKernel.Formats;

namespace FastKernel.Fuzz;

/// <summary>Schedules in JSON and CSV, read and then verified against a shop with every feature.</summary>
internal sealed class ScheduleTarget() : Target("schedule")
{
    private Instance Shop => field ??= Instance.Load("instances/examples/bicycles.json");

    public override void WriteSeeds(string folder)
    {
        foreach (Instance shop in new[] { Shop, Shop.WithLearningEffect(0.2) })
        {
            SolveResult result = Solver.Solve(shop, new SolveOptions { Iterations = 100, Threads = 1, Profile = true });
            result.Save(Path.Combine(folder, $"{result.Makespan}.json"));
            result.Save(Path.Combine(folder, $"{result.Makespan}.csv"));
        }
        File.WriteAllText(
            Path.Combine(folder, "numbers.json"), """{"operations":[{"operation":0,"job":0,"machine":0,"start":0,"end":40}]}""");
    }

    public override void Check(byte[] input)
    {
        Instance shop = Shop;
        if (Read(input, () => ScheduleFile.Read(new SourceText(input))) is not { } file) return;
        bool feasible = file.Verify(shop).Count == 0;
        Schedule? schedule = Read(input, () => file.Resolve(shop));
        Require(!feasible || schedule?.Operations.Count == shop.OperationCount, "a feasible file does not give a whole schedule");
    }
}
