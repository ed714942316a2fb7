namespace FastKernel.Cli.Output;

/// <summary>What <c>solve</c> prints for a person.</summary>
internal static class SolveSummary
{
    public static void Print(
        Terminal terminal, SolveResult result, SolveOptions options, string path, List<string> written, bool interrupted)
    {
        Instance shop = result.Schedule.Instance;
        string where = options.Device?.Name ?? Display.Count(options.Threads, "thread");
        string time = Display.Time(result.Elapsed.TotalSeconds) + (interrupted ? ", interrupted" : "");
        terminal.Say("Instance", $"{path}: {Display.Kind(shop)}");
        terminal.Say("Size", Display.Size(shop));
        terminal.Say("Search",
            $"{result.Algorithm}, seed {result.Seed}, {where}: {Display.Count(result.Iterations, "iteration")} in {time}");
        foreach ((string name, double value) in result.Statistics) terminal.Say("", $"{name} {value:#,0.####}");
        terminal.Say("Makespan", $"{result.Makespan}{Display.Unit(shop)}");
        terminal.Say("Lower bound", $"{result.LowerBound}");
        terminal.Say("Status", $"verified, {Display.Proof(result)}");
        foreach (string note in result.Notes) terminal.Say("Note", note);
        foreach (string file in written) terminal.Say("Written", file);
        if (written.Count == 0) terminal.Say("", "(--output plan.html keeps the schedule; so do .json, .csv and .svg)");
    }

    public static void PrintProfile(TextWriter text, SolveResult result)
    {
        double total = Math.Max(result.Profile.Sum(phase => phase.Time.TotalSeconds), double.Epsilon);
        var table = new Table("", 1, "phase", "time", "share", "count", "each")
        {
            Remark = $"Summed over all threads. Vector width: {Hardware.VectorUnit}.",
        };
        foreach ((string phase, TimeSpan time, long count) in result.Profile)
        {
            double seconds = time.TotalSeconds;
            table.Add(
                phase, Display.Time(seconds), $"{100 * seconds / total:0.0}%", $"{count:N0}", Display.Time(seconds / count));
        }
        text.WriteLine();
        table.WriteText(text);
    }
}
