using System.Text;
using static FastKernel.Tests.Formats.FormatChecks;

namespace FastKernel.Tests.Formats;

public class LayoutTests
{
    private const string TwoJobs = "2 2\n0 3 1 4\n1 5 0 6\n";

    [Theory]
    [InlineData("2 2\r\n0 3 1 4\r\n1 5 0 6\r\n\r\n  \r\n")]
    [InlineData("2 2\r0 3 1 4\r1 5 0 6")]
    [InlineData("\uFEFF2\t2\n\t0 3\u00A01 4.0 \n\n1 5 0 6\n\u001A")]
    [InlineData("# a comment\n2 2 # jobs, machines\n0 3 1 4\n# another\n1 5 0 6\n")]
    [InlineData("#job,machine\n10x10 it is not\n2 2\n0 3 1 4\n1 5 0 6\n")]
    [InlineData("+++++\nA title\n2 2\n0 3 1 4\n1 5 0 6\n+++++\n")]
    [InlineData("2 2\n0 3 1 4 -1 -1\n1 5 0 6 -1 -1\n")]
    [InlineData("2 2 1.00\n2 1 1 3 1 2 4\n2 1 2 5 1 1 6\n")]
    [InlineData("2 2\n2 1 1 3 1 2 4\n2 1 2 5 1 1 6\n")]
    [InlineData("2 2 1\n2 1 0 3 1 1 4\n2 1 1 5 1 0 6\n")]
    [InlineData("0 0\n4 2 2\n0 1\n2 3\n1 0 3\n1 1 4\n1 1 5\n1 0 6\n")]
    [InlineData("4 2 2\n2 3 1\n0 1 0\n1 0 3\n1 1 4\n1 1 5\n1 0 6\n")]
    [InlineData("Nb of jobs, Nb of Machines\n2 2 1 1 9 9\nTimes\n3 4\n5 6\nMachines\n1 2\n2 1\n")]
    [InlineData("Prose.\n+++\ninstance one\n+++\nIts description\n2 2\n0 3 1 4\n1 5 0 6\n+++ EOF +++\n")]
    public void The_same_shop_is_read_from_any_layout(string text) =>
        Assert.Equal(Numbers(Instance.Parse(TwoJobs)), Numbers(Instance.Parse(text)));

    [Theory]
    [InlineData("1 1\n0 0\n", 1, 1, 1)]
    [InlineData("1 3\n2 2 1 3 0 4\n", 1, 3, 3)]
    [InlineData("3 1\n0 5\n0 6\n0 7\n", 3, 1, 3)]
    [InlineData("2 9\n0 1 0 2 0 3\n4 4\n", 2, 9, 4)]
    [InlineData("2 2\n0 3 1 2\n1 4\n", 2, 2, 3)]
    [InlineData("3 0 1\n1 0 5\n1 0 6\n1 0 7\n", 3, 1, 3)]
    public void Odd_shops_are_valid(string text, int jobs, int machines, int operations)
    {
        Instance shop = Instance.Parse(text);
        Assert.Equal(new InstanceSize(jobs, machines, operations, operations), shop.Size);
        Solver.Solve(shop, new SolveOptions { Iterations = 10, Threads = 1 }).Verified();
    }

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData(" \n\n", 1, "empty")]
    [InlineData("# nothing\n", 1, "empty")]
    [InlineData("Dear all,\nno numbers here\n", 1, "no known format")]
    [InlineData("PK\u0003\u0004", 1, "save the sheet as CSV")]
    [InlineData("2 2\n0 3 1 4\n1 5\0 0 6\n", 3, "not a text file")]
    [InlineData("6\n", 1, "the header has 1 number")]
    [InlineData("0 0\n", 1, "0 jobs")]
    [InlineData("3 2\n0 3 1 4\n1 5 0 6\n", 3, "cut off")]
    [InlineData("2 2\n0 3 1 4\n1 5 0\n", 3, "cut off")]
    [InlineData("2 2\n0 3 1 4\n1 5", 3, "looks cut off")]
    [InlineData("2 2\n0 3 1 4 -1 -1\n1 5 0 6\n", 3, "cut off")]
    [InlineData("1 2\n0 3 1 4\n1 5 0 6\n", 3, "one too many")]
    [InlineData("2 2\n0 3 1 4\n1 -5 0 6\n", 3, "negative (-5)")]
    [InlineData("2 2\n0 3 1 4\n1 5.5 0 6\n", 3, "fractional")]
    [InlineData("2 2\n0 3 1 4\n1 5.000000000000000000001 0 6\n", 3, "fractional")]
    [InlineData("2 2\n0 3 1 4\n1 5.000 0 6\n", 3, "ambiguous")]
    [InlineData("2 2\n0 3 1 4\n1 5x 0 6\n", 3, "'5x' is not a number")]
    [InlineData("2 2\n0 3 1 4\nl 5 0 6\n", 3, "not a row of numbers")]
    [InlineData("2 2\n0 3 2 4\n1 5 0 6\n", 2, "machine 2 is out of range")]
    [InlineData("2 2 1\n1 1 1 3\n1 1 3 4\n", 3, "machine 3 is out of range: the machines are numbered from 1 to 2")]
    [InlineData("2 2 1\n1 1 0 3\n1 1 2 4\n", 2, "machine 0 is out of range")]
    [InlineData("2 2 1\n1 1 1 3\n2 0 1 1 4\n", 3, "no machine option")]
    [InlineData("2 2\n2 0 1 1 4\n2 1 0 3 1 1 3\n", 2, "no machine option")]
    [InlineData("1 2 1\n1 2 1 3 1 4\n", 2, "machine '1' twice")]
    [InlineData("1 2 1\n1 1 1 3 7\n", 2, "1 number after")]
    [InlineData("1 2 1\n2000000000 1 1 3\n", 2, "cut off")]
    [InlineData("1 2 1\n1 2000000000 1 3\n", 2, "cut off")]
    [InlineData("0 0\n2 1 1\n0 1\n1 0 3\n0\n", 5, "no machine option")]
    [InlineData("2 1 1\n0 2\n1 0 3\n1 0 3\n", 2, "operation 2 is out of range")]
    [InlineData("3 3 1\n0 1\n1 2\n2 1\n1 0 3\n1 0 3\n1 0 3\n", 4, "cycle")]
    [InlineData("1 1 1\n0 0\n1 0 3\n", 2, "cycle")]
    [InlineData("3 2 1\n0 1 0\n1 2 1\n1 0 3\n1 0 3\n1 0 3\n", 3, "in job 1 here, but in job 0")]
    [InlineData("2 1\n0 1000000000\n0 1000000000\n", 3, "use a coarser time unit")]
    [InlineData("1 1\n0 99999999999999999999\n", 2, "use a coarser time unit")]
    [InlineData("2000000000 2\n0 3 1 4\n", 1, "the header claims 2000000000 jobs")]
    [InlineData("9000000000 2\n0 3 1 4\n", 1, "the header claims '9000000000'")]
    [InlineData("1 2000000000\n0 3 1 4\n", 1, "the header claims 2000000000 machines")]
    [InlineData("4000000 100000\n0 3 1 4\n", 2, "cut off")]
    [InlineData("4000000 16000000 100000\n0 1\n", 2, "cut off")]
    [InlineData("2 2\nTimes\n3 4\n5 6\n", 4, "cut off")]
    [InlineData("2 2\nTimes\n3 4\n5 6\nMachines\n1 2\n2 0\n", 7, "machine 0 is out of range")]
    [InlineData("2 2\nTimes\n3 4\n5\nMachines\n1 2\n2 1\n", 4, "the row has 1 number")]
    [InlineData("instance one\nIts description\n", 2, "cut off")]
    public void Bad_input_gets_its_line_and_cause_without_a_large_allocation(string text, int line, string cause)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused(() => Instance.Parse(text), line, cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_file_that_fits_two_layouts_needs_the_format()
    {
        const string Both = "2 2\n1 1 0 3\n1 1 1 2\n";
        Refused(() => Instance.Parse(Both), 1, "--format jsp or --format fjs");
        Assert.Equal(4, Instance.Parse(Both, InstanceFormat.Jsp).OperationCount);
        Assert.Equal(2, Instance.Parse(Both, InstanceFormat.Fjs).OperationCount);

        // The writer closes its rows, so what it writes needs none.
        Assert.Equal(4, Instance.Parse(Written(Instance.Parse(Both, InstanceFormat.Jsp), InstanceFormat.Jsp)).OperationCount);
    }

    [Fact]
    public void A_flexible_file_that_is_cut_off_is_not_taken_for_a_job_shop()
    {
        // Whole, the last row is 2 1 0 5 1 2 7. Up to the cut, both rows are also pairs of a machine and a duration.
        Refused(() => Instance.Parse("2 3\n1 1 0 4\n2 1 0 5 1 2"), 3, "fjs with its last row cut off");
    }

    [Fact]
    public void Names_are_what_the_file_calls_things()
    {
        Assert.Equal("0", Instance.Parse(TwoJobs).MachineName(0));
        Assert.Equal("1", Instance.Parse("1 2 1\n1 1 1 3\n").MachineName(0));

        // Job 7 is two pieces that only their label joins, and operation 2 has no arc.
        Instance shop = Instance.Parse("5 2 1\n0 1 7\n3 4 7\n1 0 1\n1 0 1\n1 0 1\n1 0 1\n1 0 1\n");
        Assert.Equal([0, 1, 3, 4], shop.OperationsOf(0).ToArray());
        Assert.Equal(("7", "0", "3"), (shop.JobName(0), shop.JobName(1), shop.OperationName(3)));
    }

    [Fact]
    public void An_error_names_the_file()
    {
        using var folder = new ScratchFolder();
        string path = folder.With("bad.txt", "1 1\n0 -1\n");
        Assert.StartsWith($"{path}, line 2: ", Assert.Throws<InputException>(() => Instance.Load(path)).Message);
        Assert.Equal(folder["none"], Refused(() => Instance.Load(folder["none"]), null, "does not exist").File);
        Refused(() => Instance.Load(folder.Root), null, "folder");
    }

    [Fact]
    public void A_file_may_have_a_hash_sign_in_its_name()
    {
        using var folder = new ScratchFolder();
        Assert.Equal(2, Instance.Load(folder.With("order#2", TwoJobs)).JobCount);
        Assert.Equal(2, Instance.Load(folder["order#2"] + "#1").JobCount);
        Refused(() => Instance.Load(folder["order#2"] + "#2"), null, "holds 1 instance");
    }

    [Fact]
    public void A_large_file_is_read_whole_in_any_encoding()
    {
        using var folder = new ScratchFolder();
        Instance shop = InstanceGenerator.Generate(new ShopRecipe(200, 20));
        File.WriteAllText(folder["wide"], Written(shop, InstanceFormat.Jsp), Encoding.BigEndianUnicode);
        Assert.Equal(Numbers(shop), Numbers(Instance.Load(folder["wide"])));
    }
}
