namespace FastKernel.Tests.Solving;

/// <summary>Replanning on shops that a reader can solve by hand.</summary>
public class ReplanningTests
{
    private static readonly SolveOptions Quick = new() { Iterations = 200, Threads = 1 };

    [Fact]
    public void A_rush_order_waits_for_the_running_operation_and_overtakes_the_rest()
    {
        // A runs to 10. The rush order then has 2 on the press and 20 on the binder, so it must go before B.
        Schedule old = Plan(Shop(Job("A", 10), Job("B", 10)), (0, 0), (0, 10));
        Instance shop = Shop(Job("rush", 2, 20), Job("B", 10), Job("A", 10));
        SolveResult result = Solver.Replan(shop, old, now: 4, Quick).Verified();
        Assert.Equal([10, 12, 12, 0], Starts(result));
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(["Operations since the old plan: 2 added, 0 removed."], result.Notes);
        Assert.Equal(1, result.Statistics["startedOperations"]);
    }

    [Fact]
    public void A_cancelled_job_frees_its_machine_from_now()
    {
        Schedule old = Plan(Shop(Job("A", 10), Job("B", 10)), (0, 0), (0, 10));
        SolveResult result = Solver.Replan(Shop(Job("B", 10)), old, now: 4, Quick).Verified();
        Assert.Equal([4], Starts(result));
        Assert.Equal(["Operations since the old plan: 0 added, 1 removed."], result.Notes);
    }

    [Fact]
    public void An_operation_due_exactly_now_has_not_started()
    {
        Schedule old = Plan(Shop(Job("A", 10), Job("B", 1, 10)), (0, 3), (0, 13), (1, 14));
        Assert.Equal([4, 3, 4], Starts(Solver.Replan(old.Instance, old, now: 3, Quick).Verified()));
        Assert.Equal([3, 13, 14], Starts(Solver.Replan(old.Instance, old, now: 4, Quick).Verified()));
    }

    [Theory]
    [InlineData(12, 12, "moved later on the same machine")]
    [InlineData(30, 30, "planned again")]
    public void An_overrun_displaces_the_started_operation_behind_it(int duration, int start, string note)
    {
        Schedule old = Plan(Shop(Job("A", 10), Job("B", 10)), (0, 0), (0, 10));
        SolveResult result = Solver.Replan(Shop(Job("A", duration), Job("B", 10)), old, now: 15, Quick).Verified();
        Assert.Equal([0, start], Starts(result));
        Assert.Contains(note, Assert.Single(result.Notes));
        Assert.Contains("job 'B'", result.Notes[0]);
    }

    [Fact]
    public void A_breakdown_makes_the_interrupted_operation_start_again()
    {
        Schedule old = Plan(Shop(Job("A", 10)), (0, 0));
        SolveResult result = Solver.Replan(Shop(Job("A", 10), shop => shop.AddDowntime(0, 6, 50)), old, now: 6, Quick).Verified();
        Assert.Equal([50], Starts(result));
        Assert.Contains("planned again", Assert.Single(result.Notes));
    }

    [Fact]
    public void Work_on_a_removed_machine_moves_to_another()
    {
        Schedule old = Plan(Shop(Job("A", 10)), (0, 0));
        var builder = new InstanceBuilder();
        builder.AddOperation(builder.AddJob("A"), builder.AddMachine("spare"), 7);
        Assert.Equal([5], Starts(Solver.Replan(builder.Build(), old, now: 5, Quick).Verified()));
    }

    [Fact]
    public void A_setup_under_way_counts_for_its_own_family_alone()
    {
        // The setup to gloss runs [0, 10). At 6 it has 4 left, while one to matte would take all of its 8 from then.
        static void Setups(InstanceBuilder shop)
        {
            shop.AddSetup(0, null, "gloss", 10);
            shop.AddSetup(0, null, "matte", 8);
        }

        static Action<InstanceBuilder> Print(string family, int release = 0) =>
            shop => shop.AddOperation(shop.AddJob(family, release), [(0, 5)], family: family);

        Schedule old = Plan(Shop(Setups, Print("gloss")), (0, 10));
        Assert.Equal([10], Starts(Solver.Replan(old.Instance, old, now: 6, Quick).Verified()));
        Instance glossDelayed = Shop(Setups, Print("gloss", release: 30), Print("matte"));
        Assert.Equal([30, 14], Starts(Solver.Replan(glossDelayed, old, now: 6, Quick).Verified()));
    }

    [Fact]
    public void A_plan_that_has_all_started_comes_back_as_it_is()
    {
        Schedule old = Plan(Shop(Job("A", 10), Job("B", 10)), (0, 5), (0, 40));
        SolveResult result = Solver.Replan(old.Instance, old, now: 41).Verified();
        Assert.Equal([5, 40], Starts(result));
        Assert.Equal((SolveStatus.Optimal, 0), (result.Status, result.Iterations));
    }

    [Fact]
    public void The_plan_of_another_shop_is_pointed_out()
    {
        SolveResult result = Solver.Replan(Shop(Job("B", 3)), Plan(Shop(Job("A", 10)), (0, 0)), now: 2, Quick).Verified();
        Assert.Equal([2], Starts(result));
        Assert.Contains("no operation of this instance", Assert.Single(result.Notes));
    }

    [Theory]
    [InlineData(".json")]
    [InlineData(".csv")]
    public void A_schedule_file_is_matched_by_name(string extension)
    {
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName() + extension);
        Schedule old = Plan(Shop(Job(" A", 10), Job("=B", 10)), (0, 1), (0, 11));
        Solver.Replan(old.Instance, old, now: 12).Save(path);
        try
        {
            Instance shop = Shop(Job("C", 1), Job("=B", 10), Job(" A", 10));
            Assert.Equal([21, 11, 1], Starts(Solver.ReplanFromFile(shop, path, now: 12, Quick).Verified()));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        Instance shop = Shop(Job("A", 10));
        string Refusal(Instance instance, int now, params ScheduledOperation[] old) =>
            Assert.Throws<InputException>(() => Solver.Replan(instance, new Schedule(shop, old), now)).Message;

        Assert.Contains("not -1", Refusal(shop, -1));
        Assert.Contains("horizon", Refusal(shop, Limits.Horizon));
        Assert.Contains("twice", Refusal(shop, 0, new(0, 0, 0, 10), new(0, 0, 0, 10)));
        Assert.Contains("operation 7", Refusal(shop, 0, new ScheduledOperation(7, 0, 0, 10)));
        Assert.Contains("machine 9", Refusal(shop, 0, new ScheduledOperation(0, 9, 0, 10)));
        Assert.Contains("hundredths", Refusal(shop.WithLearningEffect(0.1), 0));
    }

    /// <summary>A job that visits the press and then, if it has a second duration, the binder.</summary>
    private static Action<InstanceBuilder> Job(string name, params int[] durations) => shop =>
    {
        int job = shop.AddJob(name);
        for (int machine = 0; machine < durations.Length; machine++) shop.AddOperation(job, machine, durations[machine]);
    };

    private static Instance Shop(params Action<InstanceBuilder>[] parts)
    {
        var builder = new InstanceBuilder();
        builder.AddMachine("press");
        builder.AddMachine("binder");
        foreach (Action<InstanceBuilder> part in parts) part(builder);
        return builder.Build();
    }

    private static Schedule Plan(Instance shop, params (int Machine, int Start)[] places)
    {
        var entries =
            places.Select((at, v) => new ScheduledOperation(v, at.Machine, at.Start, at.Start + shop.DurationsOf(v)[0]));
        return new Schedule(shop, [.. entries]).Verified();
    }

    private static int[] Starts(SolveResult result) => [.. result.Schedule.Operations.Select(entry => entry.Start)];
}
