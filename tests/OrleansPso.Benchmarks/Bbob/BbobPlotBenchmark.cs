using System.CommandLine;
using OrleansPso.Core.Settings;
using OrleansPso.TestKit;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace OrleansPso.Benchmarks;

internal sealed class BbobPlotBenchmark : IBenchmark
{
    private static readonly long[] Budgets = [50, 70, 100, 140, 200, 280, 380, 500, 700, 1000, 1400, 2000, 2800, 3800, 5000, 7000, 10_000];
    private static readonly string[] Colors = ["#c2185b", "#f28e2b", "#9c755f", "#999999", "#59a14f", "#17becf", "#1f5fa8", "#7b52ab", "#222222", "#b59a00"];

    public Command CreateCommand()
    {
        var command = new Command("bbob-plot", "Draws docs/images/bbob.svg: guided and classic beside the peers.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        var runs = new BbobRuns(Dimensions: 10, FirstInstance: 1, Instances: 5, Budgets);
        var ours = new[] { Method.Guided, Method.Classic }.Select(method => runs.Score(Keyword.Of(method), new SwarmOptions { Method = method }));
        var plot = new PlotModel { Title = "BBOB in 10 dimensions", Background = OxyColors.White, DefaultFont = "Arial", DefaultFontSize = 13 };
        plot.PlotMargins = new OxyThickness(left: 60, top: 0, right: 15, bottom: 50);
        plot.Axes.Add(new LogarithmicAxis
        {
            Position = AxisPosition.Bottom,
            Title = "evaluations",
            AxisTitleDistance = 12,
            Minimum = 45,
            Maximum = 11_500,
            StringFormat = "N0",
        });
        plot.Axes.Add(new LinearAxis { Title = "share of targets reached", AxisTitleDistance = 20, Minimum = 0, Maximum = 0.8, MajorStep = 0.1 });
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.TopLeft, LegendSymbolLength = 28, LegendFontSize = 13, LegendLineSpacing = 7 });
        var curves = ours.Concat(BbobPeers.Read())
            .Select(scores => (scores.Name, Points: Budgets.Select(budget => new DataPoint(budget, scores.At(budget))).Where(point => point.IsDefined()).ToArray()))
            .Concat(BbobPeers.LocalSolvers.Select(peer => (peer.Name, Points: peer.Scores.Select(at => new DataPoint(at.Budget, at.Score)).ToArray())));
        foreach (var ((name, points), color) in curves.Zip(Colors).OrderByDescending(line => line.First.Points.Single(point => point.X == 2000).Y))
        {
            plot.Series.Add(Line(name, points, OxyColor.Parse(color)));
        }

        var path = Repository.PathOf("docs/images/bbob.svg");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, SvgExporter.ExportToString(plot, width: 760, height: 460, isDocument: true));
        Console.WriteLine($"Wrote {path}");
    }

    /// <summary>The peers were read at a few budgets only, which markers show.</summary>
    private static LineSeries Line(string name, DataPoint[] points, OxyColor color)
    {
        var line = points.Length == Budgets.Length
            ? new LineSeries { StrokeThickness = 3 }
            : new LineSeries { StrokeThickness = 1.5, LineStyle = LineStyle.Dash, MarkerType = MarkerType.Circle, MarkerSize = 4, MarkerFill = color };

        // OxyPlot underestimates the width of text in an SVG, and would cut off the longest name.
        (line.Title, line.Color) = (name.PadRight(20, '\u00a0'), color);
        line.Points.AddRange(points);
        return line;
    }
}
