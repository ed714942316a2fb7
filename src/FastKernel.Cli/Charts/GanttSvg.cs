namespace FastKernel.Cli.Charts;

/// <summary>A Gantt chart by machine as a still picture: a colour for each job, and details as tooltips.</summary>
internal sealed class GanttSvg
{
    private const int Width = 1200, Top = 88, Right = 64, Bottom = 36, LongestLabel = 28, MostJobsInLegend = 40;

    private readonly TextWriter svg;
    private readonly Schedule schedule;
    private readonly Instance shop;
    private readonly ScheduleAnalysis analysis;
    private readonly double left, scale;
    private readonly int rowHeight;

    private GanttSvg(TextWriter svg, Schedule schedule)
    {
        (this.svg, this.schedule, shop, analysis) = (svg, schedule, schedule.Instance, new ScheduleAnalysis(schedule));
        int longest = Enumerable.Range(0, shop.MachineCount).Max(machine => Label(shop.MachineName(machine)).Length);
        left = 34 + Math.Max(longest, 3) * Style.CharacterWidth;
        scale = (Width - left - Right) / Math.Max(schedule.Makespan, 1);
        rowHeight = Math.Clamp(720 / shop.MachineCount, 16, 32);
    }

    private int Floor => Top + shop.MachineCount * rowHeight;

    public static void Write(TextWriter svg, SolveResult result, string title)
    {
        var chart = new GanttSvg(svg, result.Schedule);
        (double X, double Y)[] legend = chart.LegendPlaces();
        Style.BeginSvg(svg, Width, legend.Length > 0 ? legend[^1].Y + 26 : chart.Floor + Bottom, $"Gantt chart of {title}");
        chart.Heading(result, title);
        chart.Rows();
        chart.TimeAxis();
        chart.Downtime();
        chart.Operations();
        chart.JobLegend(legend);
        svg.Put($"</svg>");
    }

    private static string Label(string name) => Display.Shorten(Display.Printable(name), LongestLabel);

    private static string Fill(int job) => Style.Fills[job % Style.Fills.Length];

    private double X(double time) => left + time * scale;

    private int Y(int machine) => Top + machine * rowHeight;

    private void Heading(SolveResult result, string title)
    {
        string summary = $"Makespan {result.Makespan}{Display.Unit(shop)}, {Display.Proof(result)} · {Display.Size(shop)}";
        svg.Put($"""<text x="20" y="32" font-size="18" font-weight="bold">{Display.Shorten(title, 70)}</text>""");
        svg.Put($"""<text x="20" y="54" font-size="13" fill="{Style.Muted}">{summary}</text>""");
        svg.Put($"""<pattern id="down" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">""");
        svg.Put($"""<rect width="6" height="6" fill="#eceff3"/><rect width="1.5" height="6" fill="#c2c9d2"/></pattern>""");

        double x = Width - 20;
        void Key(string label, int labelWidth, string fill, string stroke)
        {
            x -= labelWidth + 24;
            svg.Put(
                $"""<rect x="{x}" y="21" width="18" height="12" rx="2" fill="{fill}" stroke="{stroke}" stroke-width="1.5"/>""");
            svg.Put($"""<text x="{x + 24}" y="31" fill="{Style.Muted}">{label}</text>""");
            x -= 14;
        }

        if (analysis.Downtime.Length > 0) Key("Downtime", 54, "url(#down)", "none");
        if (shop.Has(ShopFeatures.Setups)) Key("Setup", 32, Style.Setup, "none");
        Key("Critical path", 64, "#fff", Style.Ink);
    }

    private void Rows()
    {
        svg.Put($"""<text x="{Width - 20}" y="{Top - 8}" text-anchor="end" fill="{Style.Muted}">Busy</text>""");
        for (int machine = 0; machine < shop.MachineCount; machine++)
        {
            double baseline = Y(machine) + rowHeight / 2.0 + 4;
            long busy = (long)Math.Round(100 * analysis.Machines[machine].Utilisation(schedule.Makespan));
            if (machine % 2 == 0)
                svg.Put($"""<rect x="12" y="{Y(machine)}" width="{Width - 24}" height="{rowHeight}" fill="#f7f9fb"/>""");
            svg.Put($"""<text x="{left - 10}" y="{baseline}" text-anchor="end">{Label(shop.MachineName(machine))}</text>""");
            svg.Put($"""<text x="{Width - 20}" y="{baseline}" text-anchor="end" fill="{Style.Muted}">{busy}%</text>""");
        }
    }

    private void TimeAxis()
    {
        long step = (long)Math.Max(Style.TickStep(Math.Max(schedule.Makespan, 1), 14), 1);
        for (long time = 0; time <= schedule.Makespan; time += step)
        {
            svg.Put($"""<path d="M{X(time)} {Top}V{Floor + 4}" stroke="{Style.Grid}"/>""");
            svg.Put($"""<text x="{X(time)}" y="{Floor + 18}" text-anchor="middle" fill="{Style.Muted}">{time}</text>""");
        }
        double end = X(schedule.Makespan);
        svg.Put($"""<path d="M{end} {Top - 4}V{Floor + 4}" stroke="{Style.Ink}" stroke-dasharray="3 3"/>""");
        svg.Put($"""<text x="{end}" y="{Top - 8}" text-anchor="end" font-weight="bold">{schedule.Makespan}</text>""");
    }

    private void Downtime()
    {
        foreach ((int machine, int from, int to) in analysis.Downtime)
        {
            double width = (Math.Min(to, schedule.Makespan) - from) * scale;
            svg.Put($"""<rect class="downtime" x="{X(from)}" y="{Y(machine)}" width="{width}" height="{rowHeight}" """);
            svg.Put($"""fill="url(#down)"><title>Downtime of {shop.MachineName(machine)}, {from} to {to}</title></rect>""");
        }
    }

    private void Operations()
    {
        // The critical ones come last, so that no neighbour paints over their outline.
        foreach ((int operation, int machine, int start, int end, _)
            in schedule.Operations.OrderBy(o => analysis.IsCritical[o.Operation]))
        {
            int job = shop.JobOf(operation), setup = analysis.Setups[operation];
            double inset = rowHeight / 8.0, y = Y(machine) + inset, height = rowHeight - 2 * inset;
            double width = Math.Max((end - start) * scale, 0.5);
            if (setup > 0)
            {
                svg.Put($"""<rect class="setup" x="{X(start - setup)}" y="{y + height / 4}" width="{setup * scale}" """);
                svg.Put(
                    $"""height="{height / 2}" fill="{Style.Setup}"><title>Setup, {start - setup} to {start}</title></rect>""");
            }

            // An outline would hide the colour of a very thin bar.
            (string kind, string stroke, double line) = analysis.IsCritical[operation]
                ? ("operation critical", Style.Ink, Math.Min(1.5, width / 2))
                : ("operation", "#fff", width > 3 ? 0.5 : 0);
            string details =
                $"Job {shop.JobName(job)}, operation {shop.OperationName(operation)}, on {shop.MachineName(machine)}";
            svg.Put(
                $"""<rect class="{kind}" x="{X(start)}" y="{y}" width="{width}" height="{height}" rx="2" fill="{Fill(job)}" """);
            svg.Put($"""stroke="{stroke}" stroke-width="{line}"><title>{details}, {start} to {end}</title></rect>""");

            string name = Label(shop.JobName(job));
            if (Array.Find([name, name.Split(' ')[0]], text => text.Length * 5.8 + 4 <= width) is not { } label) continue;
            svg.Put($"""<text x="{X(start) + width / 2}" y="{y + height / 2 + 4}" font-size="11" text-anchor="middle" """);
            svg.Put($"""pointer-events="none">{label}</text>""");
        }
    }

    /// <summary>Where each job's colour is explained; nowhere if there are too many to tell apart.</summary>
    private (double X, double Y)[] LegendPlaces()
    {
        if (shop.JobCount > MostJobsInLegend) return [];
        double cell = 34 + Enumerable.Range(0, shop.JobCount).Max(job => Label(shop.JobName(job)).Length) * Style.CharacterWidth;
        int columns = (int)((Width - left - 20) / cell);
        (double, double) Place(int job) => (left + job % columns * cell, Floor + Bottom + 4 + job / columns * 20);
        return [.. Enumerable.Range(0, shop.JobCount).Select(Place)];
    }

    private void JobLegend((double X, double Y)[] places)
    {
        if (places.Length > 0)
            svg.Put($"""<text x="{left - 10}" y="{places[0].Y + 10}" text-anchor="end" fill="{Style.Muted}">Jobs</text>""");
        foreach ((int job, (double x, double y)) in places.Index())
        {
            svg.Put($"""<rect x="{x}" y="{y}" width="12" height="12" rx="2" fill="{Fill(job)}"/>""");
            svg.Put($"""<text x="{x + 17}" y="{y + 10}">{Label(shop.JobName(job))}</text>""");
        }
    }
}
