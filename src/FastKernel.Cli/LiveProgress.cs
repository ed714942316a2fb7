using System.Runtime.CompilerServices;
using Spectre.Console;

namespace FastKernel.Cli;

/// <summary>A progress bar on standard error, which is drawn only on a terminal and leaves nothing behind.</summary>
internal static class LiveProgress
{
    // Work that ends sooner never loads the drawing library, and has the processors to itself.
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(300), Frame = TimeSpan.FromMilliseconds(125);

    /// <summary>Does the work on this thread, while another draws what <paramref name="state"/> returns.</summary>
    /// <param name="terminal">Where to draw.</param>
    /// <param name="state">The share that is done (NaN if unknown) and a line of text.</param>
    /// <param name="work">The work.</param>
    public static T Show<T>(Terminal terminal, Func<(double Done, string Text)> state, Func<T> work)
    {
        if (!terminal.IsInteractive) return work();
        using var finished = new ManualResetEventSlim();
        var painter = new Thread(() =>
        {
            if (!finished.Wait(Delay)) Draw(terminal, state, finished);
        })
        { IsBackground = true, Name = "FastKernel progress" };
        painter.Start();
        try
        {
            return work();
        }
        finally
        {
            finished.Set();
            painter.Join();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Draw(Terminal terminal, Func<(double Done, string Text)> state, ManualResetEventSlim finished)
    {
        if (terminal.Variable("TERM") == "dumb") return;
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new ErrorOutput(terminal.Error),
            Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        });
        ProgressColumn[] columns =
        [
            new ProgressBarColumn { Width = 20, CompletedStyle = Color.SteelBlue1, FinishedStyle = Color.SteelBlue1 },
            new TaskDescriptionColumn { Alignment = Justify.Left },
        ];
        console.Progress().AutoClear(true).AutoRefresh(false).Columns(columns).Start(display =>
        {
            ProgressTask task = display.AddTask("…", maxValue: 1);
            do
            {
                (double done, string text) = state();
                task.IsIndeterminate = double.IsNaN(done);
                task.Value = double.IsNaN(done) ? 0 : Math.Clamp(done, 0, 0.999);
                task.Description =
                    Markup.Escape(Display.Shorten(Display.Printable(text), Math.Max(console.Profile.Width - 23, 8)));
                display.Refresh();
            }
            while (!finished.Wait(Frame));
        });
    }

    /// <summary>The library would otherwise judge by standard output, which may well be a pipe.</summary>
    private sealed class ErrorOutput(TextWriter writer) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => Console.WindowWidth is > 0 and int width ? width : 80;

        public int Height => Console.WindowHeight is > 0 and int height ? height : 24;

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }
    }
}
