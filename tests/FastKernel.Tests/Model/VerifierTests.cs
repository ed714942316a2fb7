namespace FastKernel.Tests.Model;

public class VerifierTests
{
    private const int Press = 0, Binder = 1, Spare = 2;

    /// <summary>
    /// The press needs 2 before a first matte job, 5 from matte to gloss and 30 from matte to foil, and is down in [40, 50).
    /// The binder is ready at 3, and the second job arrives at 4.
    /// </summary>
    private static readonly Instance Shop = Build();

    private static readonly ScheduledOperation[] Feasible =
        [new(0, Press, 2, 12), new(1, Binder, 12, 16), new(2, Press, 17, 20), new(3, Press, 20, 21)];

    [Fact]
    public void Setups_are_charged_between_real_neighbours_only() => new Schedule(Shop, Feasible).Verified();

    [Theory]
    [InlineData(1, Spare, 12, 16, ViolationKind.Machine, "cannot run it")]
    [InlineData(1, 9, 12, 16, ViolationKind.Machine, "does not have")]
    [InlineData(1, Binder, 12, 17, ViolationKind.Duration, "takes 5")]
    [InlineData(1, Binder, 11, 15, ViolationKind.Precedence, "'print' ends at 12")]
    [InlineData(0, Press, 1, 11, ViolationKind.Setup, "setup of 2")]
    [InlineData(2, Press, 16, 19, ViolationKind.Setup, "setup of 5")]
    [InlineData(2, Press, 11, 14, ViolationKind.Overlap, "overlaps operation 'print'")]
    [InlineData(3, Press, 45, 46, ViolationKind.Downtime, "[40, 50)")]
    [InlineData(3, Binder, 2, 3, ViolationKind.Release, "ready at 3")]
    public void Names_the_violation(int operation, int machine, int start, int end, ViolationKind kind, string words)
    {
        ScheduledOperation[] operations = [.. Feasible];
        operations[operation] = new ScheduledOperation(operation, machine, start, end);
        Violation violation = Assert.Single(Verifier.Verify(new Schedule(Shop, operations)));
        Assert.Equal((kind, operation), (violation.Kind, violation.Operation));
        Assert.Contains(words, violation.Message);
    }

    [Fact]
    public void Moving_an_operation_away_makes_its_neighbours_meet()
    {
        // Without the gloss job between them, the foil job follows the matte one, and starts before its release besides.
        ScheduledOperation[] operations = [Feasible[0], Feasible[1], new(2, Binder, 3, 6), Feasible[3]];
        Assert.Equal([ViolationKind.Release, ViolationKind.Setup], Kinds(operations));
    }

    [Fact]
    public void A_setup_may_not_lie_in_a_downtime() =>
        Assert.Equal([ViolationKind.Downtime], Kinds([Feasible[0], Feasible[1], new(2, Press, 52, 55), new(3, Press, 55, 56)]));

    [Fact]
    public void Each_operation_is_there_once() => Assert.Equal(
        [ViolationKind.Duplicate, ViolationKind.UnknownOperation, ViolationKind.Missing],
        Kinds([.. Feasible[..3], Feasible[0], new(7, Press, 0, 0)]));

    [Fact]
    public void A_zero_duration_cannot_lie_within_another_operation()
    {
        var builder = new InstanceBuilder();
        int machine = builder.AddMachine();
        builder.AddOperation(builder.AddJob(), machine, 10);
        builder.AddOperation(builder.AddJob(), machine, 0);
        Instance shop = builder.Build();
        new Schedule(shop, [new(0, 0, 0, 10), new(1, 0, 0, 0)]).Verified();
        Assert.Equal(
            ViolationKind.Overlap, Assert.Single(Verifier.Verify(new Schedule(shop, [new(0, 0, 0, 10), new(1, 0, 5, 5)]))).Kind);
    }

    [Fact]
    public void Learning_shortens_the_second_operation()
    {
        var builder = new InstanceBuilder();
        (int machine, int job) = (builder.AddMachine(), builder.AddJob());
        builder.AddOperation(job, machine, 1);
        builder.AddOperation(job, machine, 3);
        Instance shop = builder.Build().WithLearningEffect(1);
        new Schedule(shop, [new(0, 0, 0, 100), new(1, 0, 100, 250)]).Verified();
        Assert.Equal(ViolationKind.Duration,
            Assert.Single(Verifier.Verify(new Schedule(shop, [new(0, 0, 0, 100), new(1, 0, 100, 400)]))).Kind);
    }

    private static IEnumerable<ViolationKind> Kinds(ScheduledOperation[] operations) =>
        Verifier.Verify(new Schedule(Shop, operations)).Select(violation => violation.Kind);

    private static Instance Build()
    {
        var builder = new InstanceBuilder();
        builder.AddMachine("Press");
        builder.AddMachine("Binder", readyTime: 3);
        builder.AddMachine("Spare");
        builder.AddSetup(Press, null, "matte", 2);
        builder.AddSetup(Press, "matte", "gloss", 5);
        builder.AddSetup(Press, "matte", "foil", 30);
        builder.AddDowntime(Press, 40, 50);
        int book = builder.AddJob("Book");
        builder.AddOperation(book, [(Press, 10)], "print", "matte");
        builder.AddOperation(book, Binder, 4);
        builder.AddOperation(builder.AddJob("Poster", release: 4), [(Press, 3), (Binder, 3)], family: "gloss");
        builder.AddOperation(builder.AddJob("Card"), [(Press, 1), (Binder, 1)], family: "foil");
        return builder.Build();
    }
}
