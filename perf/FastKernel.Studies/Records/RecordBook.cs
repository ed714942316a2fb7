using System.Globalization;
using FastKernel.Formats;

namespace FastKernel.Studies.Records;

/// <summary>A schedule for a public instance at a learning rate, as the operations of each machine in order.</summary>
internal sealed record LearningRecord(string File, double Rate, int Makespan, int[][] Machines)
{
    public static LearningRecord Of(string file, Schedule schedule)
    {
        ILookup<int, int> orders = schedule.Operations.OrderBy(placed => (placed.Start, placed.End, placed.Position))
            .ToLookup(placed => placed.Machine, placed => placed.Operation);
        int[][] machines = [.. Enumerable.Range(0, schedule.Instance.MachineCount).Select(machine => orders[machine].ToArray())];
        return new LearningRecord(file, schedule.Instance.LearningEffect!.Value, schedule.Makespan, machines);
    }

    /// <summary>Starts every operation as early as the orders allow, in the instance as its file has it.</summary>
    public Schedule ToSchedule(Instance plain)
    {
        Instance shop = plain.WithLearningEffect(Rate);
        var options = Machines.Select((order, machine) => order.Select(operation => shop.FindOption(operation, machine)));
        int[] sequence = MachineOrders.Merge(shop, options)
            ?? throw new InputException($"the machine orders at rate {Rate} contradict the precedences", File);
        return Timeline.ToSchedule(shop, sequence);
    }
}

/// <summary>The file of schedules that beat the published best: a version line, comments, and a line for each case.</summary>
internal sealed class RecordBook
{
    public const string Location = "instances/records/learning-effect.txt";

    private const string Version = "fastkernel learning records 1";

    private const string Legend = """
        # Schedules below the best makespan of Araujo, Birgin and Ronconi. A line has the instance, the learning rate and the
        # makespan in hundredths, then each machine's operations in order, after a bar. Operations and machines count from 0.
        """;

    private readonly Dictionary<(string, double), LearningRecord> records = [];

    public IEnumerable<LearningRecord> Records =>
        records.Values.OrderBy(record => record.File, StringComparer.Ordinal).ThenBy(record => record.Rate);

    public static RecordBook Load(string path)
    {
        string[] lines = File.ReadAllLines(path);
        if (lines.FirstOrDefault() != Version) throw new InputException($"the first line must be '{Version}'", path, 1);
        var book = new RecordBook();
        foreach ((int index, string line) in lines.Index().Skip(1).Where(line => line.Item is not ([] or ['#', ..])))
        {
            string[][] parts = [.. line.Split('|').Select(part => part.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
            try
            {
                if (parts[0] is not [string file, string rate, string makespan]) throw new FormatException();
                int[][] machines = [.. parts[1..].Select(order => Array.ConvertAll(order, Whole))];
                book.Offer(new LearningRecord(file, double.Parse(rate, CultureInfo.InvariantCulture), Whole(makespan), machines));
            }
            catch (Exception error) when (error is FormatException or OverflowException)
            {
                throw new InputException(
                    "expected an instance, a rate, a makespan and the machines' operations", path, index + 1);
            }
        }
        return book;
    }

    /// <summary>Keeps a record if it is the first or the best of its case, and says if it was.</summary>
    public bool Offer(LearningRecord record)
    {
        if (records.TryGetValue((record.File, record.Rate), out var held) && held.Makespan <= record.Makespan) return false;
        records[(record.File, record.Rate)] = record;
        return true;
    }

    public void Save(string path) => AtomicFile.WriteText(path, text =>
    {
        text.Write($"{Version}\n{Legend}\n");
        foreach ((string file, double rate, int makespan, int[][] machines) in Records)
        {
            string orders =
                string.Concat(machines.Select(order => $" |{string.Concat(order.Select(operation => $" {operation}"))}"));
            text.Write(string.Create(CultureInfo.InvariantCulture, $"{file} {rate} {makespan}{orders}\n"));
        }
    });

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
