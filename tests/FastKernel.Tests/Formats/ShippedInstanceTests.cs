using System.Globalization;
using static FastKernel.Tests.Formats.FormatChecks;

namespace FastKernel.Tests.Formats;

public class ShippedInstanceTests
{
    [Fact]
    public void The_generator_makes_the_80_shipped_files_from_their_seeds()
    {
        string[][] rows = Table("taillard-seeds.csv");
        Assert.Equal(80, rows.Length);
        foreach (string[] row in rows)
        {
            Instance made = InstanceGenerator.Taillard(Number(row[1]), Number(row[2]), Number(row[3]), Number(row[4]));
            Assert.Equal(File.ReadAllText(Shipped(row[0])), Written(made, InstanceFormat.Jsp));
        }
    }

    [Fact]
    public void The_shipped_files_and_bounds_are_the_published_ones()
    {
        var published = Folders.BenchmarkTable("best-known.csv").ToDictionary(row => row["file"]);
        string[][] rows = Table("best-known.csv");
        Assert.Equal(80, rows.Length);
        foreach (string[] row in rows)
        {
            string twin = $"jsp/ta/{row[0]}";
            Assert.Equal(Numbers(Instance.Load(Folders.Shared($"benchmarks/{twin}"))), Numbers(Instance.Load(Shipped(row[0]))));
            Assert.Equal([published[twin]["lower_bound"], published[twin]["upper_bound"]], row[1..]);
        }
    }

    [Theory]
    [InlineData("examples/workshop.txt", ShopFeatures.None)]
    [InlineData("examples/revisits.txt", ShopFeatures.None)]
    [InlineData("examples/two-lathes.fjs", ShopFeatures.Flexible)]
    [InlineData("examples/bakery.csv", ShopFeatures.Flexible | ShopFeatures.Releases)]
    [InlineData("examples/assembly.dag", ShopFeatures.Flexible | ShopFeatures.Dag)]
    [InlineData("examples/bicycles.json", ShopRecipe.RealShop)]
    [InlineData("print-shop/print-shop.json", ShopRecipe.RealShop)]
    public void Each_example_has_its_shape_and_solves(string name, ShopFeatures features)
    {
        Instance shop = Instance.Load(Shipped(name));
        Assert.Equal(features, shop.Features);
        Solver.Solve(shop, new SolveOptions { Iterations = 200, Threads = 1 }).Verified();
    }

    [Fact]
    public void The_print_shop_is_the_same_in_tables_and_in_json()
    {
        var tables =
            new LoadOptions { SetupTable = Shipped("print-shop/setups.csv"), DowntimeTable = Shipped("print-shop/downtime.csv") };
        Instance fromTables = Instance.Load(Shipped("print-shop/routing.csv"), tables);
        Assert.Equal(File.ReadAllText(Shipped("print-shop/print-shop.json")), Written(fromTables, InstanceFormat.Json));
    }

    private static string Shipped(string name) => Folders.Repository($"instances/{name}");

    private static string[][] Table(string name) => [.. File.ReadLines(Shipped(name)).Skip(1).Select(line => line.Split(','))];

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
