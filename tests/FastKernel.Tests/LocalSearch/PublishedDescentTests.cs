using System.Globalization;

namespace FastKernel.Tests.LocalSearch;

/// <summary>Tables 1 to 4 of Araujo, Birgin and Ronconi.</summary>
public class PublishedDescentTests
{
    [Theory]
    [InlineData("best", "reduced", "reduced")]
    [InlineData("best", "reduced", "full")]
    [InlineData("best", "cropped", "cropped")]
    [InlineData("first", "reduced", "reduced")]
    [InlineData("first", "reduced", "full")]
    [InlineData("first", "cropped", "cropped")]
    public void Every_row_has_the_published_makespan_and_iterations(string strategy, string table, string neighbourhood)
    {
        var options =
            new SolveOptions { Algorithm = Algorithms.Descent.With("strategy", strategy).With("neighbourhood", neighbourhood) };
        var rows = Folders.BenchmarkTable("published/learning-local-search.csv")
            .FindAll(row => row["strategy"] == strategy && row["neighbourhood"] == table);
        List<string> wrong = [];
        foreach (var file in rows.GroupBy(row => row["file"]))
        {
            Instance shop = Instance.Load(Folders.Shared($"benchmarks/{file.Key}"));
            foreach (var row in file)
            {
                double rate = double.Parse(row["learning_rate"], CultureInfo.InvariantCulture);
                SolveResult result = Solver.Solve(shop.WithLearningEffect(rate), options).Verified();
                string found = $"{result.Makespan} in {result.Iterations}";
                string published = $"{row["makespan"]} in {row["iterations"]}";
                if (found != published) wrong.Add($"{file.Key} at {rate}: {found}, not {published}");
            }
        }
        Assert.Equal(1308 / 4, rows.Count);
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }
}
