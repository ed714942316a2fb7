namespace FastKernel.Tests.Model;

public class InstanceBuilderTests
{
    private readonly InstanceBuilder builder = new();
    private readonly int machine, job;

    public InstanceBuilderTests() => (machine, job) = (builder.AddMachine("Saw"), builder.AddJob("Shelf"));

    [Fact]
    public void A_refused_operation_leaves_the_builder_as_it_was()
    {
        Refused("negative", () => builder.AddOperation(job, machine, -1));
        Refused("machine 3 is out of range", () => builder.AddOperation(job, 3, 1));
        Refused("no machine option", () => builder.AddOperation(job, []));
        Refused("'Saw' twice", () => builder.AddOperation(job, [(machine, 1), (machine, 2)]));
        Refused("no operations", () => builder.Build());
        builder.AddOperation(job, machine, 0);
        Assert.Equal(new InstanceSize(1, 1, 1, 1), builder.Build().Size);
    }

    [Fact]
    public void A_cycle_is_named_by_an_operation_on_it()
    {
        builder.AddOperation(job, [(machine, 1)], "pack");
        int cut = builder.AddOperation(job, [(machine, 1)], "cut", followsPrevious: false);
        builder.AddPrecedence(cut, 0);
        builder.AddPrecedence(cut, cut);
        Refused("cycle through operation 'cut' of job 'Shelf'", () => builder.Build());
    }

    [Fact]
    public void A_horizon_that_could_overflow_is_refused_with_advice()
    {
        builder.AddOperation(job, machine, 600_000_000);
        Refused("coarser", () => builder.Build().WithLearningEffect(0.1));
        builder.AddOperation(job, machine, 600_000_000);
        Refused("coarser", () => builder.Build());
    }

    [Fact]
    public void Names_are_unique_defaults_included()
    {
        builder.AddOperation(job, [(machine, 1)], "2");
        builder.AddOperation(job, machine, 1);
        Refused("operation '2' of job 'Shelf' is given twice", () => builder.Build());
    }

    [Theory]
    [InlineData(-0.1)]
    [InlineData(double.NaN)]
    public void A_learning_rate_is_a_number_from_zero(double rate)
    {
        builder.AddOperation(job, machine, 1);
        Refused("learning rate", () => builder.Build().WithLearningEffect(rate));
    }

    [Fact]
    public void Features_follow_from_the_content()
    {
        int first = builder.AddOperation(job, machine, 1), second = builder.AddOperation(job, machine, 1);
        builder.AddPrecedence(first, second);
        Assert.Equal(ShopFeatures.None, builder.Build().Features);

        builder.AddOperation(job, [(builder.AddMachine(readyTime: 2), 5), (machine, 7)], followsPrevious: false);
        Instance shop = builder.Build();
        Assert.Equal(ShopFeatures.Flexible | ShopFeatures.Dag | ShopFeatures.Releases, shop.Features);
        Assert.Equal([7, 5], shop.DurationsOf(2).ToArray());
    }

    private static void Refused(string words, Action action) =>
        Assert.Contains(words, Assert.Throws<InputException>(action).Message);
}
