using System.Text;
using System.Text.Json;

namespace FastKernel.Cli.Charts;

/// <summary>The report on one solve, as one page: the figures, a live Gantt chart, machine use and convergence.</summary>
internal static class ScheduleHtml
{
    private const string Chart = """
        <section id="schedule">
        <div class="toolbar">
          <h2>Schedule</h2>
          <span class="buttons" role="group" aria-label="Rows">
            <button id="by-machine" aria-pressed="true">By machine</button>
            <button id="by-job" aria-pressed="false">By job</button>
          </span>
          <span class="buttons" role="group" aria-label="Zoom">
            <button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-in" aria-label="Zoom in">+</button>
            <button id="zoom-fit">Fit</button>
          </span>
          <span class="buttons"><button id="critical" aria-pressed="false">Critical path only</button></span>
          <input id="find" type="search" placeholder="Find a job" aria-label="Find a job">
          <span class="keys"><i class="critical"></i>Critical path<i class="setup"></i>Setup<i class="down"></i>Downtime</span>
        </div>
        <div id="viewport" tabindex="0">
          <div id="extent"><canvas id="gantt" role="img" aria-label="Gantt chart"></canvas></div>
        </div>
        <noscript><p>The Gantt chart needs JavaScript. An output file ending in .svg has it as a picture.</p></noscript>
        <p class="note"><span id="window"></span>Hover for details, click to follow a job, drag to move, and Ctrl+scroll or
          double-click to zoom. Keys: + − 0 ← →</p>
        <div id="details" role="tooltip" hidden></div>
        </section>
        """;

    public static void Write(TextWriter html, SolveResult result, string title)
    {
        Instance shop = result.Schedule.Instance;
        var analysis = new ScheduleAnalysis(result.Schedule);
        HtmlPage.Begin(html, title, $"{Display.Size(shop)} · {Display.Kind(shop)}{Display.Unit(shop)}");
        Figures(html, result, analysis);
        html.WriteLine(Chart);
        html.Put($"""<div class="columns">""");
        MachineUse(html, result.Schedule, analysis);
        Convergence(html, result);
        html.Put($"</div>");

        // The JSON writer escapes '<', '>' and '&', so no name can end this element.
        html.WriteLine($"""<script id="data" type="application/json">{Data(result.Schedule, analysis)}</script>""");
        HtmlPage.End(html, "gantt-view.js", "gantt-controls.js");
    }

    private static void Figures(TextWriter html, SolveResult result, ScheduleAnalysis analysis)
    {
        void Figure(string label, string value, string remark) =>
            html.Put($"<div><dt>{label}</dt><dd>{value}</dd><dd>{remark}</dd></div>");

        double work = analysis.Machines.Sum(use => (double)use.Work);
        double available = analysis.Machines.Sum(use => (double)result.Makespan - use.Down);
        html.Put($"""<dl class="figures">""");
        Figure(
            "Makespan", $"{result.Makespan}", result.Status == SolveStatus.Optimal ? "optimal, verified" : "feasible, verified");
        Figure("Proven gap", Display.Percent(result.Gap), $"no schedule is shorter than {result.LowerBound}");
        Figure("Utilisation", $"{100 * work / Math.Max(available, 1):0}%", "of the machines' available time");
        Figure("Search", Display.Time(result.Elapsed.TotalSeconds),
            $"{result.Algorithm}, seed {result.Seed}, {Display.Count(result.Iterations, "iteration")}");
        html.Put($"</dl>");
        foreach (string note in result.Notes) html.Put($"""<p class="note">{note}</p>""");
    }

    private static void MachineUse(TextWriter html, Schedule schedule, ScheduleAnalysis analysis)
    {
        double percent = 100.0 / Math.Max(schedule.Makespan, 1);
        void Part(string kind, string name, int time) =>
            html.Put($"""<i class="{kind}" title="{name}: {time}" style="width:{time * percent}%"></i>""");

        html.Put($"""<section id="utilisation"><div class="toolbar"><h2>Machine utilisation</h2><span class="keys">""");
        html.Put($"""<i class="work"></i>Work<i class="setup"></i>Setup<i class="down"></i>Downtime</span></div>""");
        html.Put($"""<div class="scroll"><table><thead><tr><th>Machine<th class="wide">Time""");
        html.Put($"""<th class="number">Operations<th class="number">Busy</thead><tbody>""");
        foreach ((int machine, MachineUse use) in analysis.Machines.Index())
        {
            html.Put($"""<tr><td>{schedule.Instance.MachineName(machine)}<td><div class="meter">""");
            Part("work", "Work", use.Work);
            Part("setup", "Setups", use.Setup);
            Part("down", "Downtime", use.Down);
            html.Put($"""</div><td class="number">{use.Operations}""");
            html.Put($"""<td class="number">{Math.Round(100 * use.Utilisation(schedule.Makespan))}%""");
        }
        html.Put($"</tbody></table></div></section>");
    }

    private static void Convergence(TextWriter html, SolveResult result)
    {
        double end = result.Elapsed.TotalSeconds;
        (double X, double Y)[] best =
            [.. result.Trace.Select(step => (step.Elapsed.TotalSeconds, (double)step.Makespan)), (end, result.Makespan)];
        (double X, double Y)[] bound = [(best[0].X, result.LowerBound), (end, result.LowerBound)];
        Series[] curves = [new("Best makespan", best), new("Lower bound", bound, Dashed: true)];
        html.Put($"""<section id="convergence"><div class="toolbar"><h2>Convergence</h2></div>""");
        (LinePlot.Convergence("", "Makespan", curves) with { Width = 620, Height = 360, WholeY = true }).Write(html);
        html.Put($"</section>");
    }

    /// <summary>
    /// The <c>Plan</c> of gantt-view.js: an array for each field, which is far smaller than an object for each bar.
    /// </summary>
    private static string Data(Schedule schedule, ScheduleAnalysis analysis)
    {
        Instance shop = schedule.Instance;
        using var bytes = new MemoryStream();
        using var json = new Utf8JsonWriter(bytes);
        void Column(string name, int count, Action<int> write)
        {
            json.WriteStartArray(name);
            for (int i = 0; i < count; i++) write(i);
            json.WriteEndArray();
        }

        void Names(string name, int count, Func<int, string> text) =>
            Column(name, count, i => json.WriteStringValue(Display.Printable(text(i))));
        void Numbers(string name, int count, Func<int, int> value) => Column(name, count, i => json.WriteNumberValue(value(i)));

        json.WriteStartObject();
        json.WriteNumber("makespan", schedule.Makespan);
        Names("fills", Style.Fills.Length, i => Style.Fills[i]);
        Names("jobNames", shop.JobCount, shop.JobName);
        Names("machineNames", shop.MachineCount, shop.MachineName);
        Names("name", shop.OperationCount, shop.OperationName);
        Names("family", shop.Names.Families is null ? 0 : shop.OperationCount, i => shop.FamilyOf(i) ?? "");
        Numbers("job", shop.OperationCount, shop.JobOf);
        Numbers("machine", shop.OperationCount, i => schedule.Span[i].Machine);
        Numbers("start", shop.OperationCount, i => schedule.Span[i].Start);
        Numbers("end", shop.OperationCount, i => schedule.Span[i].End);
        Numbers("setup", shop.OperationCount, i => analysis.Setups[i]);
        Numbers("critical", shop.OperationCount, i => analysis.IsCritical[i] ? 1 : 0);
        Numbers("downMachine", analysis.Downtime.Length, i => analysis.Downtime[i].Machine);
        Numbers("downFrom", analysis.Downtime.Length, i => analysis.Downtime[i].From);
        Numbers("downTo", analysis.Downtime.Length, i => analysis.Downtime[i].To);
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }
}
