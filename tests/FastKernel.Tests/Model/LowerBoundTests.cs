namespace FastKernel.Tests.Model;

public class LowerBoundTests
{
    [Fact]
    public void The_preemptive_bound_sees_a_crowd_that_the_load_hides()
    {
        // Two operations of 5 share machine 0, each between 10 before and 10 after: 30.
        // A third, with nothing before or after it, hides that from the load.
        InstanceBuilder builder = Machines(5);
        for (int i = 0; i < 2; i++)
        {
            int job = builder.AddJob();
            builder.AddOperation(job, 1 + i, 10);
            builder.AddOperation(job, 0, 5);
            builder.AddOperation(job, 3 + i, 10);
        }
        builder.AddOperation(builder.AddJob(), 0, 1);
        Assert.Equal(30, LowerBounds.Of(builder.Build()));
    }

    [Fact]
    public void Work_that_only_two_machines_can_do_is_shared_by_those_two()
    {
        InstanceBuilder builder = Machines(6);
        for (int i = 0; i < 5; i++) builder.AddOperation(builder.AddJob(), [(0, 3), (1, 3)]);
        Assert.Equal(8, LowerBounds.Of(builder.Build()));
    }

    [Fact]
    public void Unavoidable_setups_and_downtime_add_to_the_load()
    {
        // 20 of work, 2 to enter each of the two families, and 7 of downtime on the way.
        InstanceBuilder builder = Machines(1);
        builder.AddDowntime(0, 12, 19);
        foreach ((string family, string other) in new[] { ("a", "b"), ("b", "a") })
        {
            builder.AddSetup(0, null, family, 2);
            builder.AddSetup(0, other, family, 4);
            builder.AddOperation(builder.AddJob(), [(0, 10)], family: family);
        }
        Assert.Equal(31, LowerBounds.Of(builder.Build()));
    }

    private static InstanceBuilder Machines(int count)
    {
        var builder = new InstanceBuilder();
        for (int i = 0; i < count; i++) builder.AddMachine();
        return builder;
    }
}
