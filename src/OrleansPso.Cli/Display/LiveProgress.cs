using OrleansPso.Cli.Terminal;
using Spectre.Console;

namespace OrleansPso.Cli.Display;

/// <summary>Progress for a terminal: a bar and two lines that are redrawn in place, and cleared at the end.</summary>
internal sealed class LiveProgress(IAnsiConsole console, LiveDisplayContext live) : IProgressView
{
    private const int WidestBar = 60;

    public static Task ShowAsync(Func<IProgressView, Task> follow)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        return console.Live(Text.Empty).AutoClear(true).StartAsync(live => follow(new LiveProgress(console, live)));
    }

    public void Tell(string message)
    {
        // The message is written where the display was, whose longer lines would show behind it.
        live.UpdateTarget(Text.Empty);

        // Text, unlike Markup, gives no meaning to brackets.
        console.Write(new Text(Output.Printable(message) + "\n"));
    }

    public void Update(ProgressFigures figures)
    {
        var display = new Paragraph();
        if (figures.Fraction is { } fraction)
        {
            var width = Math.Clamp(console.Profile.Width - 6, 1, WidestBar);
            var done = (int)(fraction * width);
            display.Append(new string('━', done), new Style(Color.Green))
                .Append(new string('─', width - done), new Style(Color.Grey))
                .Append($" {Math.Floor(fraction * 100)}%\n");
        }

        live.UpdateTarget(display
            .Append(figures.Counts + "\n", new Style(decoration: Decoration.Bold))
            .Append(figures.Pace, new Style(decoration: Decoration.Dim)));
    }
}
