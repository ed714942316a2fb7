using System.Globalization;
using FastKernel.Formats;
using FastKernel.Studies.Records;

namespace FastKernel.Studies;

/// <summary>Adds the schedules that beat the published best under a learning effect to the records, and counts those.</summary>
internal sealed class RecordStudy : IStudy
{
    public string Name => "records";

    public string Summary => "Merges [SCHEDULE files or folders] into the learning-effect records, and counts them";

    public void Run(string[] arguments)
    {
        Dictionary<(string File, double Rate), int> published = File
            .ReadLines(NativeBaseline.Benchmark("published/learning-metaheuristics-300s.csv")).Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(
                row => (row[0], double.Parse(row[1], CultureInfo.InvariantCulture)),
                row => int.Parse(row[^1], CultureInfo.InvariantCulture));
        Dictionary<string, Instance> shops = published.Keys.Select(key => key.File).Distinct()
            .ToDictionary(file => file, file => Instance.Load(NativeBaseline.Benchmark(file)));
        RecordBook book = RecordBook.Load(RecordBook.Location);

        int improved = 0;
        var found = new Dictionary<(string File, double Rate), List<int>>();
        foreach (string path in arguments.SelectMany(ScheduleFiles))
        {
            // A schedule file does not name its instance, but it is feasible for only one of them.
            ScheduleFile given = ScheduleFile.Load(path);
            var cases = published.Keys.Where(
                key => key.Rate == given.LearningEffect && shops[key.File].OperationCount == given.Entries.Count);
            var match = cases.FirstOrDefault(key => given.Verify(shops[key.File].WithLearningEffect(key.Rate)).Count == 0);
            if (match.File is null)
            {
                Console.Error.WriteLine($"{path}: skipped, since it is not a feasible schedule of a published case");
                continue;
            }
            var record = LearningRecord.Of(match.File, given.Resolve(shops[match.File].WithLearningEffect(match.Rate)));
            record = record with { Makespan = record.ToSchedule(shops[match.File]).Makespan };
            found[match] = [.. found.GetValueOrDefault(match, []), record.Makespan];
            if (record.Makespan < published[match] && book.Offer(record)) improved++;
        }
        if (improved > 0) book.Save(RecordBook.Location);

        Console.WriteLine("| Set | Cases | Records | Largest gain | Cases given | Their mean / published best | Above it |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var set in published.Keys.GroupBy(key => key.File[..key.File.LastIndexOf('/')]))
        {
            double[] gains =
            [
                .. book.Records.Where(record => set.Contains((record.File, record.Rate)))
                    .Select(record => 1 - (double)record.Makespan / published[(record.File, record.Rate)]),
            ];
            double[] ratios = [.. set.Where(found.ContainsKey).Select(key => found[key].Average() / published[key])];
            string gain = gains.Length > 0 ? $"{100 * gains.Max():F2}%" : "";
            string mean = ratios.Length > 0 ? $"{ratios.Average():F4}" : "";
            int above = ratios.Count(ratio => ratio > 1);
            Console.WriteLine($"| {set.Key} | {set.Count()} | {gains.Length} | {gain} | {ratios.Length} | {mean} | {above} |");
        }
        Console.WriteLine($"\n{book.Records.Count()} records in {RecordBook.Location}; {improved} schedules were new or better.");
    }

    private static string[] ScheduleFiles(string path) =>
        Directory.Exists(path) ? Directory.GetFiles(path, "*.json", SearchOption.AllDirectories) : [path];
}
