using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FastKernel.Cli.Charts;

namespace FastKernel.Cli.Tests;

/// <summary>Opens the HTML report in headless Chromium, with a script at its end that acts as a user would.</summary>
public sealed partial class BrowserTests : ToolTest
{
    private const string Gestures = """
        const seen = {};
        const point = (time, row) => {
          const { left, top } = canvas.getBoundingClientRect();
          const y = AXIS + (row + 0.5) * view.rowHeight - viewport.scrollTop;
          return { clientX: left + view.x(time), clientY: top + y, bubbles: true };
        };
        const send = (type, time, row) => canvas.dispatchEvent(new PointerEvent(type, point(time, row)));
        const tip = (time, row) => {
          send("pointermove", time, row);
          return details.hidden ? "" : details.innerText.replaceAll("\n", "; ");
        };
        const pixel = (time, row) =>
          [...view.pen.getImageData(view.x(time), AXIS + (row + 0.5) * view.rowHeight, 1, 1).data].join();
        const showing = () => element("window").textContent;
        """;

    [Fact]
    public void The_chart_answers_hover_zoom_drag_and_grouping_and_names_stay_text()
    {
        JsonNode seen = Browse(ChartTests.SmallShop(), """
            seen.tips = [tip(20, 0), tip(25, 1), tip(5, 1)];
            seen.hostile = tip(5, 0);
            seen.colours = [pixel(16, 0), pixel(12, 0)];
            const slack = pixel(10.3, 1);
            element("critical").click();
            seen.fades = [pixel(10.3, 1) !== slack, pixel(16, 0) !== seen.colours[0]];
            element("zoom-in").click();
            seen.windows = [showing()];
            send("pointerdown", 20, 0); send("pointermove", 15, 0); send("pointerup", 15, 0);
            seen.windows.push(showing());
            element("zoom-fit").click();
            seen.windows.push(showing());
            element("by-job").click();
            seen.byJob = tip(35, 1);
            seen.elements = document.querySelectorAll("img").length;
            seen.title = document.title;
            """);

        Assert.Equal(
            [
                "Job B, operation print; Machine Press; 15 to 25, duration 10; Family gloss; " +
                    "Setup of 5 from 10; On the critical path",
                "Downtime of Binder; 20 to 30", "",
            ],
            Texts(seen["tips"]));
        Assert.Contains(Display.Printable(ChartTests.Hostile), (string?)seen["hostile"]);
        Assert.Equal(["245,177,113,255", "86,97,112,255"], Texts(seen["colours"]));
        Assert.Equal(["true", "false"], Texts(seen["fades"]));
        Assert.Equal(["Showing 10 to 30.", "Showing 15 to 35.", "Showing 0 to 40."], Texts(seen["windows"]));
        Assert.StartsWith("Job B, operation bind", (string?)seen["byJob"]);
        Assert.Equal("0 shop · FastKernel", $"{seen["elements"]} {seen["title"]}");
    }

    [Fact]
    public void Ten_thousand_operations_make_a_small_page_on_which_the_last_job_can_be_found()
    {
        SolveResult result = Solver.Solve(
            InstanceGenerator.Generate(new ShopRecipe(500, 20)), new SolveOptions { Algorithm = Algorithms.Mwkr }).Verified();
        ScheduledOperation last = result.Schedule.Operations[^1];

        JsonNode seen = Browse(result, $"""
            element("by-job").click();
            search.value = "500";
            search.dispatchEvent(new Event("input"));
            view.zoom(200, view.x({last.Start}));
            redraw();
            seen.tip = tip({(last.Start + last.End) / 2.0}, 499);
            seen.elements = document.querySelectorAll("*").length;
            """);

        Assert.StartsWith("Job 500, operation 20", (string?)seen["tip"]);
        Assert.InRange((int)seen["elements"]!, 1, 600);
        Assert.InRange(new FileInfo(At("page.html")).Length, 1, 400_000);
    }

    private static IEnumerable<string> Texts(JsonNode? list) => list!.AsArray().Select(item => item!.ToString());

    [GeneratedRegex("data-seen=\"([^\"]*)\"")]
    private static partial Regex Findings();

    private JsonNode Browse(SolveResult result, string script)
    {
        string browser = Child.Require("chromium", "chromium-browser", "google-chrome");
        using var html = new StringWriter();
        ScheduleHtml.Write(html, result, "shop");
        Write("page.html", $"{html}<script>{Gestures}\n{script}\ndocument.body.dataset.seen = JSON.stringify(seen);</script>");

        // Chromium does not start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        using var chromium = new Child(
        [
            browser, .. sandbox, $"--user-data-dir={At("profile")}", "--window-size=1300,900", "--enable-logging=stderr",
            .. Arguments("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"),
            "--disable-component-update", "--disable-sync", "--dump-dom", new Uri(At("page.html")).AbsoluteUri,
        ]);
        Outcome outcome = chromium.Finish();
        Assert.DoesNotMatch("Uncaught|Content Security Policy", outcome.Error);
        return JsonNode.Parse(WebUtility.HtmlDecode(Findings().Match(outcome.Out).Groups[1].Value))!;
    }
}
