using System.Globalization;
using static FastKernel.Tests.Formats.FormatChecks;

namespace FastKernel.Tests.Formats;

public class PublishedFileTests
{
    [Fact]
    public void Every_benchmark_file_loads_solves_and_keeps_within_the_known_bounds()
    {
        string root = Folders.Shared("benchmarks");
        var known = Folders.BenchmarkTable("best-known.csv").ToDictionary(row => Path.GetFullPath(row["file"], root));
        string[] sets = ["jsp", "fjsp", "dag"];
        string[] files =
            [.. sets.SelectMany(set => Directory.GetFiles(Path.Combine(root, set), "*", SearchOption.AllDirectories))];
        Assert.Equal(611, files.Length);
        foreach (string file in files)
        {
            SolveResult result = Solver.Solve(Instance.Load(file), new SolveOptions { Iterations = 30, Threads = 1 }).Verified();
            if (!known.Remove(file, out var row)) continue;
            Assert.True(result.Makespan >= int.Parse(row["lower_bound"], CultureInfo.InvariantCulture),
                $"{file}: makespan {result.Makespan}");
            Assert.True(result.LowerBound <= int.Parse(row["upper_bound"], CultureInfo.InvariantCulture),
                $"{file}: bound {result.LowerBound}");
        }
        Assert.Empty(known);
    }

    [Theory]
    [InlineData("ft06-commented", "jsp/ft/ft06.txt")]
    [InlineData("or-library-collection.txt#3", "jsp/abz/abz7.txt")]
    [InlineData("taillard-original-15x15.txt#1", "jsp/ta/ta01.txt")]
    [InlineData("taillard-original-15x15.txt#3", "jsp/ta/ta03.txt")]
    [InlineData("taillard-original-15x15.txt#10", "jsp/ta/ta10.txt")]
    [InlineData("la01-jsplib.json", "jsp/la/la01.txt")]
    [InlineData("mk01-zero-based.txt", "fjsp/brandimarte/mk01.fjs")]
    [InlineData("mk01-arcs.txt", "fjsp/brandimarte/mk01.fjs")]
    [InlineData("mk01-fjsplib.json", "fjsp/brandimarte/mk01.fjs")]
    [InlineData("dafjs01-no-preamble.txt", "dag/large/DAFJS01.txt")]
    public void A_file_as_it_is_published_equals_its_twin(string file, string twin) =>
        Assert.Equal(Numbers(Instance.Load(Folders.Shared($"benchmarks/{twin}"))),
            Numbers(Instance.Load(Folders.Shared($"formats/{file}"))));

    [Fact]
    public void Each_instance_of_the_or_library_equals_its_twin()
    {
        string collection = Folders.Shared("formats/or-library-collection.txt");
        string[] names = Refused(() => Instance.Load(collection), null, "holds 82 instances").Cause.Split(": ")[1].Split(", ");
        Assert.Equal(82, names.Length);
        foreach (string name in names)
        {
            string twin = Folders.Shared($"benchmarks/jsp/{string.Concat(name.Where(char.IsLetter))}/{name}.txt");
            Assert.Equal(Numbers(Instance.Load(twin)), Numbers(Instance.Load($"{collection}#{name}")));
        }
        Refused(() => Instance.Load(collection + "#fx10"), null, "did you mean 'ft10'?");
        Refused(() => Instance.Load(collection + "#83"), null, "there is no instance '83'");
    }

    [Fact]
    public void Rows_of_any_length_end_at_their_terminator()
    {
        Instance shop = Instance.Load(Folders.Shared("formats/reentrant-10000-operations.txt"));
        Assert.Equal(new InstanceSize(2162, 100, 10_000, 10_000), shop.Size);
        Assert.InRange(LowerBounds.Of(shop), 1, 600_000);
    }

    [Theory]
    [InlineData("jsp/ft/ft06.txt")]
    [InlineData("../formats/mk01-zero-based.txt")]
    [InlineData("../formats/mk01-arcs.txt")]
    [InlineData("fjsp/brandimarte/mk01.fjs")]
    [InlineData("dag/large/DAFJS01.txt")]
    public void A_cut_at_any_byte_before_the_last_number_is_refused(string file)
    {
        string text = File.ReadAllText(Folders.Shared($"benchmarks/{file}")).TrimEnd();
        for (int length = 0; length <= text.LastIndexOf(' ') + 1; length++)
            Assert.NotNull(Assert.Throws<InputException>(() => Instance.Parse(text[..length])).Line);
    }
}
