using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class NoisyFitTests
{
    private static readonly OptimizerOptions Noisy = new() { Seed = 1, Noisy = true, Residuals = 6, KeepHistory = true, Stop = new() { Evaluations = 60 } };

    [Theory]
    [InlineData(30, 0.1, 0)]
    [InlineData(40, 0.5, 0)]
    [InlineData(40, 0.1, 0.9)]
    public void Two_errors_around_the_answer_cover_the_truth_and_are_not_needlessly_wide(int budget, double noise, double memory)
    {
        var fit = SyntheticFit.Line with { Noise = noise, Memory = memory };

        var misses = Enumerable.Range(1, 12).SelectMany(seed => Misses(fit, seed, budget)).ToList();

        Assert.InRange(misses.Count, 22, 24);
        Assert.InRange(misses.Count(miss => miss > 2), 0, 3);
        Assert.InRange(Math.Sqrt(misses.Average(miss => miss * miss)), 0.7, 1.4);
    }

    [Fact]
    public void With_a_quiet_simulator_the_errors_are_the_textbook_ones_also_on_a_log_scale()
    {
        var fit = SyntheticFit.Decay with { Noise = 0.02 };

        var ratios = Enumerable.Range(1, 4).SelectMany(seed => fit.Run(seed, 100).Explanation.StandardErrors.Values.Zip(fit.ClosedForm(), (error, exact) => error!.Value / exact)).ToList();

        Assert.Equal(8, ratios.Count);
        Assert.Equal(1, ratios.Average(), 0.2);
    }

    [Fact]
    public void The_noise_of_the_simulator_is_not_taken_for_that_of_the_data()
    {
        // One draw scatters over three times as much as the data do. The budget is more than the evidence keeps.
        var fit = SyntheticFit.Line with { Noise = 0.3 };

        Assert.InRange(fit.Run(1, 600).Explanation.StandardErrors["slope"]!.Value / fit.ClosedForm()[1], 0.7, 1.8);
    }

    [Fact]
    public void An_answer_that_is_far_from_the_optimum_is_said_to_be_so() =>
        Assert.Contains(SyntheticFit.Waves.Run(1, 30).Explanation.Notes, note => note.Contains("come less from the data", StringComparison.Ordinal));

    [Fact]
    public void A_parameter_without_effect_is_left_open()
    {
        var explanation = SyntheticFit.LineAndUnused.Run(1, 60).Explanation;

        Assert.Null(explanation.StandardErrors["unused"]);
        Assert.NotNull(explanation.StandardErrors["slope"]);
        Assert.Contains(explanation.Notes, note => note.Contains("No effect of unused", StringComparison.Ordinal));
    }

    [Fact]
    public void Slopes_that_the_results_do_not_show_give_no_errors()
    {
        Explanation[] explanations = [SyntheticFit.Product.Run(1, 60).Explanation, (SyntheticFit.DecayToLevel with { Noise = 2 }).Run(1, 30).Explanation];

        Assert.All(explanations, explanation => Assert.Empty(explanation.StandardErrors));
        Assert.All(explanations, explanation => Assert.Contains(explanation.Notes, note => note.Contains("too few or too noisy", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_run_that_ends_before_it_confirms_has_no_errors_and_only_single_draws()
    {
        using var cancellation = new CancellationTokenSource();
        var random = new Random(1);
        var optimizer = new Optimizer(Box(2), Noisy);
        var calls = 0;
        optimizer.RunResiduals(
            (point, residuals, _) =>
            {
                residuals.Fill(point[0] + random.NextDouble());
                if (++calls == 20)
                {
                    cancellation.Cancel();
                }
            },
            cancellation.Token);

        var explanation = optimizer.Explain();

        Assert.Empty(explanation.StandardErrors);
        Assert.Contains(explanation.Notes, note => note.Contains("the run has 1. A noisy run makes them at its end", StringComparison.Ordinal));
        Assert.Contains("Each design's value is a single draw, which luck may flatter.", explanation.Notes);
    }

    [Fact]
    public void A_simulator_that_turns_out_to_have_no_noise_gets_the_exact_errors()
    {
        var fit = SyntheticFit.Line with { Noise = 0 };

        Assert.Equal(1, fit.Run(1, 60).Explanation.StandardErrors["slope"]!.Value / fit.ClosedForm()[1], 0.3);
    }

    [Fact]
    public void Residuals_and_noise_of_any_size_give_errors_or_a_note()
    {
        var random = new Random(1);
        double[] sizes = [1e-160, 1e-12, 1, 1e12, 1e150];
        foreach (var (size, noise) in sizes.SelectMany(size => sizes.Select(noise => (size, noise))))
        {
            var penalty = random.Next(3) == 0 ? 1e100 : 0;
            var optimizer = new Optimizer(Box(2), Noisy with { Swarm = random.Next(2) == 0 ? new() : Classic, Stop = new() { Evaluations = 8 + random.Next(30) } });
            optimizer.RunResiduals((point, residuals, _) =>
            {
                for (var i = 0; i < residuals.Length; i++)
                {
                    residuals[i] = (size * (point[i % 2] - i)) + (noise * random.NextDouble()) + (point[0] < -3 ? penalty : 0);
                }
            });

            var explanation = optimizer.Explain();

            Assert.True(explanation.ToJson().GetProperty("standardErrors").EnumerateObject().Any() || explanation.Notes.Any(note => note.Contains("no standard errors", StringComparison.Ordinal)));
        }
    }

    /// <summary>How many of its standard errors each parameter is from the truth.</summary>
    private static IEnumerable<double> Misses(SyntheticFit fit, int seed, int budget)
    {
        var (answer, explanation) = fit.Run(seed, budget);
        return explanation.StandardErrors.Values.Select((error, k) => Math.Abs(answer[k] - fit.Truth[k]) / error!.Value);
    }
}
