using System.CommandLine;
using System.Diagnostics;
using MathNet.Numerics.Distributions;

namespace OrleansPso.Benchmarks;

/// <summary>Fits six peaks on a sloping line, which have 20 parameters, to a noisy series.</summary>
internal sealed class LongSeriesBenchmark : IBenchmark
{
    private const int Peaks = 6;
    private const int Seeds = 5;
    private const int Budget = 400;

    public Command CreateCommand()
    {
        var command = new Command("long-series", "Evaluations, model time and memory for a fit with 10,000 and 100,000 residuals.");
        command.SetAction(_ =>
        {
            // Lets the compiler finish before anything is timed.
            Fit(1000, seed: 0, isShuffled: false);
            Console.WriteLine("| residuals | rows | evaluations to fit | model time for each | most memory held |");
            Console.WriteLine("|--:|---|--:|--:|--:|");
            foreach (var (count, isShuffled) in ((int, bool)[])[(4000, false), (10_000, false), (10_000, true), (100_000, false), (100_000, true)])
            {
                var runs = Enumerable.Range(1, Seeds).Select(seed => Fit(count, seed, isShuffled)).ToList();
                Console.WriteLine(
                    $"| {count:N0} | {(isShuffled ? "shuffled" : "in order")} | {runs.Select(run => run.Evaluations).Order().ElementAt(Seeds / 2)}"
                    + $" | {runs.Average(run => run.Milliseconds):F1} ms | {runs.Max(run => run.Bytes) / 1e6:F0} MB |");
            }
        });
        return command;
    }

    /// <summary>It has a fit once it is as good as the parameters that made the data. The costs are those of the whole budget.</summary>
    private static (int Evaluations, double Milliseconds, long Bytes) Fit(int count, int seed, bool isShuffled)
    {
        var random = new Random(seed);
        double[] truth = [1, 0.5, .. Enumerable.Range(0, Peaks).SelectMany(peak => new[] { Draw(1, 2), (peak + Draw(0.4, 0.6)) / Peaks, Draw(0.03, 0.06) })];
        double[] times = [.. Enumerable.Range(0, count).Select(i => (double)i / count)];
        random.Shuffle(isShuffled ? times : []);
        var observed = Array.ConvertAll(times, time => Curve(truth, time) + Normal.Sample(random, 0, 0.1));
        var variables = truth.Select((value, i) => i > 0 && i % 3 == 0
            ? Variable.Real($"b{i}", ((i / 3) - 1.0) / Peaks, i / 3.0 / Peaks)
            : Variable.Real($"b{i}", value / Draw(1.2, 4), value * Draw(1.2, 4)));
        var (target, before) = (ResidualsAt(truth).Sum(residual => residual * residual), GC.GetTotalMemory(forceFullCollection: true));
        var optimizer = new Optimizer([.. variables], new() { Seed = seed, Residuals = count, Stop = new() { Evaluations = Budget } });
        var (clock, needed, held) = (Stopwatch.StartNew(), Budget + 1, 0L);
        for (var made = 1; optimizer.Ask() is { } trial; made++)
        {
            clock.Stop();
            held = made % 20 == 0 ? Math.Max(held, GC.GetTotalMemory(forceFullCollection: true) - before) : held;
            var residuals = ResidualsAt(trial.Point);
            needed = residuals.Sum(residual => residual * residual) <= target ? Math.Min(needed, made) : needed;
            clock.Start();
            optimizer.TellResiduals(trial, residuals);
        }

        return (needed, clock.Elapsed.TotalMilliseconds / Budget, held);

        double Draw(double least, double most) => double.Lerp(least, most, random.NextDouble());

        double[] ResidualsAt(double[] parameters) => [.. times.Zip(observed, (time, measured) => Curve(parameters, time) - measured)];
    }

    private static double Curve(double[] parameters, double time)
    {
        var height = parameters[0] + (parameters[1] * time);
        for (var peak = 2; peak < parameters.Length; peak += 3)
        {
            var distance = (time - parameters[peak + 1]) / parameters[peak + 2];
            height += Math.Abs(distance) < 7 ? parameters[peak] * Math.Exp(-distance * distance) : 0;
        }

        return height;
    }
}
