using System.Diagnostics;
using System.Globalization;

namespace FastKernel.Studies;

/// <summary>How long a large instance takes to write and to read in each of the main formats.</summary>
internal sealed class LoadingStudy : IStudy
{
    private const int Machines = 100;

    public string Name => "loading";

    public string Summary => "Saving and loading an instance of [OPERATIONS], a million by default";

    public void Run(string[] arguments)
    {
        int operations = arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 1_000_000;
        (string File, ShopFeatures Features)[] cases =
        [
            ("shop.jsp", ShopFeatures.None), ("shop.fjs", ShopFeatures.Flexible),
            ("shop.dag", ShopFeatures.Flexible | ShopFeatures.Dag),
            ("shop.csv", ShopFeatures.None), ("shop.json", ShopFeatures.None),
        ];
        DirectoryInfo folder = Directory.CreateTempSubdirectory("fastkernel-");
        Console.WriteLine("| Format | Options | File (MB) | Generate (s) | Save (s) | Load (s) | Allocated by the load (MB) |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach ((string file, ShopFeatures features) in cases)
        {
            string path = Path.Combine(folder.FullName, file);
            Instance? shop = null;
            double generate = Seconds(
                () => shop = InstanceGenerator.Generate(new ShopRecipe(Math.Max(operations / Machines, 1), Machines, features)));
            double save = Seconds(() => shop!.Save(path));
            shop = null;
            long before = GC.GetAllocatedBytesForCurrentThread();
            double load = Seconds(() => shop = Instance.Load(path));
            Console.WriteLine($"| {Path.GetExtension(file)[1..]} | {shop!.Size.Options:N0} | "
                + $"{new FileInfo(path).Length / 1e6:F0} | {generate:F2} "
                + $"| {save:F2} | {load:F2} | {(GC.GetAllocatedBytesForCurrentThread() - before) / 1e6:F0} |");
        }
        folder.Delete(recursive: true);
    }

    private static double Seconds(Action action)
    {
        GC.Collect();
        long started = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
