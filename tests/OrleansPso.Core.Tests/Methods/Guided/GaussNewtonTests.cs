using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class GaussNewtonTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 40).Select(i => i / 4.0)];
    private static readonly Variable[] Decays = [Variable.Real("a", 0.1, 9).Array(2), Variable.Log("fast", 0.8, 9), Variable.Log("slow", 0.01, 0.8)];

    [Theory]
    [InlineData(SwarmMode.Sync, 1)]
    [InlineData(SwarmMode.Async, 1)]
    [InlineData(SwarmMode.Async, 8)]
    public void Residuals_find_a_fit_in_under_half_the_evaluations_that_their_sum_takes(SwarmMode mode, int slots)
    {
        var options = new OptimizerOptions { Seed = 1, Swarm = new() { Mode = mode }, Parallelism = slots, Stop = new() { Target = 1e-10, Evaluations = 3000 } };

        var fitted = Fit(Decays, options, TwoDecays);

        AssertClose([3, 1, 2, 0.2], fitted.Best!.Point, 1e-3);
        Assert.InRange(fitted.Evaluations, 1, new Optimizer(Decays, options with { Parallelism = 1 }).Run(x => Residuals.SumOfSquares(TwoDecays(x.ToArray()))).Evaluations / 2);
    }

    [Fact]
    public void It_leaves_the_basin_of_a_wrong_period() => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        Variable[] wave = [Variable.Real("amplitude", 0.5, 4), Variable.Real("rate", 0.2, 11), Variable.Real("level", -3, 3)];
        var options = new OptimizerOptions { Seed = seed, Stop = new() { Target = 1e-8, Evaluations = 500 } };

        AssertClose([2, 1.7, 1], Fit(wave, options, b => [.. Times.Select(t => (b[0] * Math.Sin(b[1] * t)) + b[2] - (2 * Math.Sin(1.7 * t)) - 1)]).Best!.Point, 1e-3);
    });

    [Fact]
    public void It_finds_a_narrow_peak_from_a_plateau() => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        Variable[] peak = [Variable.Real("height", 0.5, 4), Variable.Real("place", -10, 60)];
        var options = new OptimizerOptions { Seed = seed, Stop = new() { Target = 1e-8, Evaluations = 400 } };

        AssertClose([2, 4], Fit(peak, options, b => [.. Times.Select(t => (b[0] * Math.Exp(-Math.Pow(t - b[1], 2))) - (2 * Math.Exp(-Math.Pow(t - 4, 2))))]).Best!.Point, 1e-3);
    });

    [Fact]
    public void It_steps_onto_constraints_of_both_kinds_and_a_bound()
    {
        var options = new OptimizerOptions { Seed = 1, Residuals = 5, OutputConstraints = 1, Constraints = [Constraint.AtMost(x => x[0] + x[1], 2)], Stop = new() { Evaluations = 150 } };

        var best = new Optimizer(Box(5), options).RunResiduals((x, residuals, constraints) =>
        {
            double[] all = [x[0] - 2, x[1] - 2, x[2] - 3, x[3] - 4, x[4] - 9];
            all.CopyTo(residuals);
            constraints[0] = (x[2] * x[2]) + (x[3] * x[3]) - 1;
        }).Best!;

        Assert.True(best.IsFeasible);
        Assert.Equal(2 + 16 + 16, best.Value, 1e-4);
    }

    [Fact]
    public void It_copes_with_whole_numbers_choices_and_failures()
    {
        Variable[] mixed = [Variable.Real("x", -5, 5), Variable.Integer("n", 0, 40), Variable.Choice("c", 3)];

        var fitted = Fit(mixed, Options(400) with { Swarm = new() }, p => p[0] > 2 ? [double.NaN, 0, 0] : [p[0] - (p[1] / 20), p[1] - 13.2, p[2] == 2 ? 0 : 1]);

        AssertClose([0.65, 13, 2], fitted.Best!.Point, 1e-5);
    }

    [Fact]
    public void A_sketch_of_many_rough_residuals_still_leads_to_the_exact_optimum()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 3 * Residuals.MostKept).Select(_ => (X: random.NextDouble() - 0.5, Noise: random.NextDouble() - 0.5)).ToArray();
        var (intercept, slope) = MathNet.Numerics.Fit.Line([.. rows.Select(row => row.X)], [.. rows.Select(row => 1 + (2 * row.X) + row.Noise)]);

        var fitted = Fit(Box(2), Options(90) with { Swarm = new() }, b => Array.ConvertAll(rows, row => b[0] + (b[1] * row.X) - 1 - (2 * row.X) - row.Noise));

        AssertClose([intercept, slope], fitted.Best!.Point, 1e-4);
    }

    [Theory]
    [InlineData(SwarmMode.Sync, 6)]
    [InlineData(SwarmMode.Async, 20)]
    public void A_fit_that_is_restored_at_arbitrary_moments_equals_the_unbroken_one(SwarmMode mode, int particles)
    {
        var (setup, moments) = (MethodCatalog.CreateSetup(new(Decays), new() { Mode = mode, Particles = particles }, new(), new ResultShape { HasResiduals = true }, seed: 1), new Random(3));

        var unbroken = new WiredSwarm(setup, Value, 300) { Residuals = Noisy }.Run();
        var broken = new WiredSwarm(setup, Value, 300) { Residuals = Noisy, LosesNeighborhood = () => moments.Next(7) == 0 }.Run(swarm => _ = moments.Next(9) == 0 ? swarm.Restore(300) : swarm);

        Assert.Equal(unbroken.History, broken.History);
        Assert.Contains(unbroken.Requests, request => request.Neighborhood.Kind == "gauss-newton");

        static double[] Noisy(double[] point) => [.. TwoDecays(point).Select((residual, i) => residual + (0.05 * Math.Sin(i * i)))];

        static double Value(ReadOnlySpan<double> point) => point[0] > 7 ? double.NaN : Residuals.SumOfSquares(Noisy(point.ToArray()));
    }

    [Fact]
    public void A_value_is_refused_where_residuals_are_expected_and_the_other_way_round()
    {
        var (fit, plain) = (new Optimizer(Box(1), new() { Residuals = 2 }), new Optimizer(Box(1)));

        Assert.Throws<InvalidOperationException>(() => fit.Run(_ => 1));
        Assert.Throws<InvalidOperationException>(() => fit.Tell(fit.Ask()!, 1));
        Assert.Throws<ArgumentException>(() => fit.TellResiduals(fit.Ask()!, [1]));
        Assert.Throws<InvalidOperationException>(() => plain.TellResiduals(plain.Ask()!, [1]));
        Assert.Throws<ArgumentException>(() => new Optimizer(Box(1), new() { Residuals = 2, Goal = Goal.Maximize }));
    }

    private static double[] TwoDecays(double[] b) => Array.ConvertAll(Times, t => (b[0] * Math.Exp(-b[2] * t)) + (b[1] * Math.Exp(-b[3] * t)) - (3 * Math.Exp(-2 * t)) - Math.Exp(-0.2 * t));

    /// <summary>Keeps as many trials open as there are slots, and tells the oldest first.</summary>
    private static OptimizerStatus Fit(Variable[] variables, OptimizerOptions options, Func<double[], double[]> residualsAt)
    {
        var (optimizer, open) = (new Optimizer(variables, options with { Residuals = residualsAt(new double[4]).Length }), new Queue<Trial>());
        while (!optimizer.IsFinished)
        {
            while (open.Count < options.Parallelism && optimizer.Ask() is { } asked)
            {
                open.Enqueue(asked);
            }

            var trial = open.Dequeue();
            optimizer.TellResiduals(trial, residualsAt(trial.Point));
        }

        return optimizer.GetStatus();
    }
}
