using System.Text.RegularExpressions;

namespace OrleansPso.Core.Tests;

/// <summary>The snippets of docs/library.md, word for word, each with a check of its result.</summary>
public sealed partial class LibraryPageTests
{
    [Fact]
    public void Every_snippet_on_the_page_is_one_of_these()
    {
        var source = Unindent(File.ReadAllText(Repository.PathOf("tests/OrleansPso.Core.Tests/InProcess/LibraryPageTests.cs")));
        var snippets = Snippet().Matches(File.ReadAllText(Repository.PathOf("docs/library.md")));

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Contains(Unindent(snippet.Groups[1].Value), source));
    }

    [Fact]
    public void Three_lines()
    {
        var optimizer = new Optimizer([Variable.Real("x", -15, 15), Variable.Real("y", -15, 15)]);
        var result = optimizer.Run(trial => Math.Pow(trial["x"] - 8, 2) + Math.Pow(trial["y"] - 6, 2) + 8);
        Console.WriteLine($"{result.Best?.Value} at x = {result.Best?["x"]}, y = {result.Best?["y"]}");

        Assert.Equal(8, result.Best!.Value, 1e-6);
    }

    [Fact]
    public void Options()
    {
        var options = new OptimizerOptions
        {
            Goal = Goal.Maximize,
            Seed = 1,
            Swarm = new() { Method = Method.Classic, Particles = 30, Topology = Topology.Ring(4), Inertia = Inertia.Linear(0.9, 0.4) },
            Stop = new() { Evaluations = 20_000, Stall = new(Iterations: 100, Tolerance: 1e-9) },
        };
        var result = new Optimizer([Variable.Real("w", -5, 5).Array(2)], options).Run(w => Math.Cos(w[0]) - (w[1] * w[1]));

        Assert.Equal(1, result.Best!.Value, 1e-6);
    }

    [Fact]
    public void Constraints_and_starts()
    {
        Variable[] variables = [Variable.Integer("teeth", 12, 60), Variable.Log("load", 1, 1000), Variable.Choice("metal", 3)];
        double[] price = [4, 2.5, 3];
        var options = new OptimizerOptions
        {
            Seed = 1,
            Constraints = [Constraint.AtLeast(p => p[0] * p[1], 3000)],
            Starts = [[40, 100, double.NaN]],
            Stop = new() { Evaluations = 1000 },
        };
        var best = new Optimizer(variables, options).Run(p => (price[(int)p[2]] * p[0]) + p[1]).Best!;
        Console.WriteLine($"{best.ValuesOf("teeth")[0]} teeth cost {best.Value}");

        Assert.Equal([1], best.ValuesOf("metal"));
        Assert.Equal(173.2, best.Value, 1.0);
    }

    [Fact]
    public void Output_constraints()
    {
        var optimizer = new Optimizer([Variable.Real("thickness", 1, 20)], new() { Seed = 1, OutputConstraints = 1 });
        var result = optimizer.Run(trial =>
        {
            var stress = 900 / Math.Pow(trial["thickness"], 2);
            return new TrialResult { Value = trial["thickness"], Constraints = [stress - 100] };
        });

        Assert.InRange(result.Best!.Value, 3, 3.001);
    }

    [Fact]
    public void Fitting_data()
    {
        double[] measured = [4.0, 2.4, 1.5, 0.9];
        var options = new OptimizerOptions { Seed = 1, Residuals = measured.Length, Stop = new() { Evaluations = 60 } };
        var result = new Optimizer([Variable.Real("start", 1, 9), Variable.Log("rate", 0.01, 5)], options).Run(trial => new TrialResult
        {
            Residuals = [.. measured.Select((value, t) => (trial["start"] * Math.Exp(-trial["rate"] * t)) - value)],
        });

        Assert.Equal(4, result.Best!.Point[0], 0.02);
        Assert.Equal(0.497, result.Best.Point[1], 0.005);
    }

    [Fact]
    public async Task An_asynchronous_objective()
    {
        var options = new OptimizerOptions { Seed = 1, Parallelism = 8, Stop = new() { Evaluations = 600 } };
        var optimizer = new Optimizer([Variable.Real("x", -5, 5).Array(2)], options);
        using var timeout = new CancellationTokenSource(TimeSpan.FromHours(8));
        var result = await optimizer.RunAsync(async (trial, cancellation) => await SimulateAsync(trial.Point, cancellation), timeout.Token);

        Assert.InRange(result.Best!.Value, 0, 0.01);
    }

    [Fact]
    public void A_batch_objective()
    {
        var optimizer = new Optimizer([Variable.Real("x", -5, 5).Array(2)], new() { Seed = 1, Stop = new() { Evaluations = 600 } });
        var result = optimizer.RunBatches(points => [.. points.Select(Simulate)]);

        Assert.InRange(result.Best!.Value, 0, 0.01);
    }

    [Fact]
    public void Progress_and_history()
    {
        var options = new OptimizerOptions
        {
            Seed = 1,
            Progress = status => Console.WriteLine($"iteration {status.Iterations}: {status.Best?.Value}"),
            StopWhen = status => status.Best?.Value < 0.01 || status.Failed > 100,
            KeepHistory = true,
        };
        var optimizer = new Optimizer([Variable.Real("x", -5, 5).Array(2)], options);
        var result = optimizer.Run(p => Math.Abs(p[0]) + Math.Abs(p[1]));
        var nearMisses = optimizer.GetHistory().Where(sample => sample.Value < 1).ToList();

        Assert.Equal(StopReason.Custom, result.StopReason);
        Assert.NotEmpty(nearMisses);
    }

    [Fact]
    public void Noise()
    {
        var random = new Random(1);
        var optimizer = new Optimizer([Variable.Real("x", -5, 5)], new() { Seed = 1, Noisy = true, Stop = new() { Evaluations = 200 } });
        var result = optimizer.Run(p => (p[0] * p[0]) + random.NextDouble());
        Console.WriteLine($"{result.Best?.Value}, from {result.Estimate?.Lower} to {result.Estimate?.Upper}");

        Assert.Equal(0.5, result.Best!.Value, 0.2);
    }

    [Fact]
    public void Several_goals()
    {
        var options = new OptimizerOptions { Seed = 1, Goals = [Goal.Minimize, Goal.Maximize], Stop = new() { Evaluations = 60 }, KeepHistory = true };
        var optimizer = new Optimizer([Variable.Real("width", 1, 2), Variable.Real("height", 1, 9)], options);
        optimizer.Run(trial => new TrialResult { Goals = [trial["width"] * trial["height"], trial["width"] * Math.Pow(trial["height"], 3)] });
        var stiffest = optimizer.GetFront()[^1];
        var importance = optimizer.Explain().Importance;

        Assert.Equal([18, 1458], stiffest.Goals);
        Assert.Equal("height", importance.Keys.First());
    }

    [Fact]
    public void Ask_and_tell()
    {
        var optimizer = new Optimizer([Variable.Real("x", -5, 5).Array(2)], new() { Seed = 1, Stop = new() { Evaluations = 600 } });
        var pending = new Stack<Trial>();
        while (!optimizer.IsFinished)
        {
            while (optimizer.Ask() is { } trial)
            {
                pending.Push(trial);
            }

            var done = pending.Pop();
            optimizer.Tell(done, Simulate(done.Point));
        }

        var result = optimizer.GetStatus();

        Assert.Equal(600, result.Evaluations);
        Assert.InRange(result.Best!.Value, 0, 0.01);
    }

    private static double Simulate(double[] point) => Swarms.Bowl(point);

    private static Task<double> SimulateAsync(double[] point, CancellationToken cancellation) => Task.Run(() => Simulate(point), cancellation);

    private static string Unindent(string code) => string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries));

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();
}
