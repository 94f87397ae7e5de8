using MathNet.Numerics.Distributions;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class ExplanationTests
{
    private static readonly OptimizerOptions Kept = new() { Seed = 1, KeepHistory = true, Stop = new() { Evaluations = 120 } };

    private static readonly double[] Times = [.. Enumerable.Range(1, 30).Select(i => i / 10.0)];
    private static readonly double[] Scatter = [.. Normal.Samples(new Random(1), 0, 0.1).Take(30)];

    [Theory]
    [InlineData(Method.Guided)]
    [InlineData(Method.Classic)]
    public void Shares_effects_and_leeway_are_those_of_the_formula(Method method)
    {
        var options = Kept with { Goal = Goal.Maximize, Swarm = new() { Method = method }, Stop = new() { Evaluations = 200 } };

        var explanation = Explain(Box(3), options, x => 50 - (9 * x[1] * x[1]) - (3 * x[0] * x[0]));

        Assert.Equal(["x[1]", "x[0]", "x[2]"], explanation.Importance.Keys);
        AssertClose([0.9, 0.1, 0], [.. explanation.Importance.Values], 0.08);
        var (effect, leeway) = (explanation.Findings.Goals["value"].Effects["x[1]"], explanation.Findings.Leeway!);
        Assert.Equal(0, (double)effect.X[Array.IndexOf(effect.Y, effect.Y.Max())], 0.3);
        Assert.Equal(Math.Sqrt(leeway.Worsening / 9), (double)leeway.Variables["x[1]"].High, 0.03);
        Assert.Equal(("value", 0.5), (leeway.Variables["x[0]"].LowLimit, Math.Round(leeway.Worsening, 2)));
        Assert.NotEqual("value", leeway.Variables["x[2]"].LowLimit);
    }

    [Fact]
    public void A_choice_and_a_log_scale_are_weighed_like_any_variable()
    {
        var explanation = Explain([Variable.Log("rate", 1e-6, 1), Variable.Choice("kind", 3)], Kept, x => Math.Log10(x[0]) + (x[1] == 1 ? 0 : 10));

        Assert.Equal(22.2 / 25.2, explanation.Importance["kind"], 0.04);
        Assert.Equal("lower", explanation.Findings.Restraints!.Bounds["rate"]);
    }

    [Fact]
    public void Only_the_constraints_that_bind_are_said_to_hold_the_best_back()
    {
        var optimizer = new Optimizer(Box(2), Kept with { OutputConstraints = 2, Constraints = [Constraint.AtMost(x => x[0], 0), Constraint.AtLeast(x => x[0], -4)] });
        optimizer.RunConstrained((x, constraints) =>
        {
            (constraints[0], constraints[1]) = (x[0] + x[1] - 4, x[1] + 1);
            return Bowl(x);
        });

        var findings = optimizer.Explain().Findings;

        Assert.Equal(["Constraints[0]", "OutputConstraints[1]"], findings.Restraints!.Constraints);
        Assert.Equal("constraint OutputConstraints[1]", findings.Leeway!.Variables["x[1]"].HighLimit);
    }

    [Fact]
    public void The_second_design_is_the_other_basin()
    {
        var designs = Explain(Box(1), Kept, x => Math.Pow((x[0] * x[0]) - 9, 2) + x[0]).Findings.Designs;

        AssertClose([-3, 3], [.. designs.Take(2).Select(design => (double)design.Variables["x[0]"])], 0.1);
    }

    [Fact]
    public void Too_few_results_and_a_model_that_predicts_nothing_are_said_to_be_so()
    {
        var random = new Random(1);

        var (few, aimless) = (Explain(Box(6), Kept with { Stop = new() { Evaluations = 8 } }, Bowl), Explain(Box(2), Kept with { Swarm = Classic }, _ => random.NextDouble()));

        Assert.Empty(few.Importance);
        Assert.Contains("too few results", few.Notes[0]);
        Assert.Contains("poorly", aimless.Notes[0]);
        Assert.Contains("nothing to explain", Explain(Box(2), Kept, _ => double.NaN).ToJson().GetProperty("notes")[0].GetString());
    }

    [Fact]
    public void Any_problem_and_any_values_give_an_explanation_that_can_be_written()
    {
        var random = new Random(1);
        Variable[] kinds =
        [
            Variable.Real("r", -1e9, 1e9), Variable.Log("l", 1e-9, 1), Variable.Integer("n", 0, 3), Variable.Stepped("s", 0, 1, 0.3), Variable.Choice("c", 40),
            Variable.Boolean("b"), Variable.Fixed("f", 2), Variable.Real("w", 0, 1).When(point => point[0] > 0.5), Variable.Permutation("p", 3),
        ];
        Func<double, double>[] shapes = [_ => 0, Math.Sin, x => 1e300 * Math.Sin(x), x => 1e-300 * x, x => x > 2 ? double.MaxValue : x, x => Math.CopySign(double.MaxValue, Math.Sin(9 * x)), x => x > 3 ? double.NaN : Math.Floor(x), x => Math.Exp(x % 600)];

        for (var trial = 0; trial < 64; trial++)
        {
            var (shape, isFit) = (shapes[trial % shapes.Length], trial % 7 < 2);
            Variable[] variables = [Variable.Real("x", 0, 1), .. kinds.Where(_ => random.Next(4) == 0)];
            var options = Kept with { Stop = new() { Evaluations = 1 + random.Next(40) }, Residuals = isFit ? 4 : 0, Noisy = trial % 5 == 0, Swarm = trial % 3 == 0 ? new() : Classic };
            var optimizer = new Optimizer(variables, options);
            _ = isFit ? optimizer.RunResiduals((point, residuals, _) => residuals.Fill(shape(point.ToArray().Sum()))) : optimizer.Run(point => shape(point.ToArray().Sum()));

            var json = optimizer.Explain().ToJson();

            Assert.True(json.GetProperty("notes").GetArrayLength() > 0 || Math.Abs(json.GetProperty("importance").EnumerateObject().Sum(each => each.Value.GetDouble()) - 1) < 1e-9);
        }
    }

    [Fact]
    public void The_errors_of_a_straight_line_are_the_textbook_ones()
    {
        var explanation = Fit([Variable.Real("level", -5, 5), Variable.Log("slope", 0.1, 100)], (b, t) => b[0] + (b[1] * t), out var squares);

        var (variance, spread) = (squares / (Times.Length - 2), Times.Sum(t => Math.Pow(t - Times.Average(), 2)));
        Assert.Equal(Math.Sqrt(variance / spread), explanation.StandardErrors["slope"]!.Value, 1e-4);
        Assert.Equal(Math.Sqrt(variance * Times.Average(t => t * t) / spread), explanation.StandardErrors["level"]!.Value, 1e-4);
        Assert.Equal(-Times.Average() / Math.Sqrt(Times.Average(t => t * t)), explanation.Findings.Fit!.Correlations["level"]["slope"], 1e-3);
        Assert.Empty(explanation.Findings.Fit.Warnings);
    }

    [Fact]
    public void Parameters_that_act_only_as_a_product_or_not_at_all_are_warned_of()
    {
        Variable[] variables = [Variable.Real("a", 0.5, 4), Variable.Real("b", 0.5, 4), Variable.Real("level", -5, 5), Variable.Real("unused", 0, 1)];

        var explanation = Fit(variables, (b, t) => b[2] + (b[0] * b[1] * t), out _);

        Assert.Contains(explanation.Notes, note => note.Contains("apart: a, b.", StringComparison.Ordinal));
        Assert.Contains(explanation.Notes, note => note.Contains("nothing about unused", StringComparison.Ordinal));
        Assert.Equal(0.04, explanation.StandardErrors["level"]!.Value, 0.015);
    }

    private static Explanation Explain(Variable[] variables, OptimizerOptions options, Func<ReadOnlySpan<double>, double> objective)
    {
        var optimizer = new Optimizer(variables, options);
        optimizer.Run(objective);
        return optimizer.Explain();
    }

    private static Explanation Fit(Variable[] variables, Func<double[], double, double> curve, out double squares)
    {
        var optimizer = new Optimizer(variables, Kept with { Residuals = Times.Length });
        squares = optimizer.RunResiduals((point, residuals, _) =>
        {
            var parameters = point.ToArray();
            Times.Select((t, i) => curve(parameters, t) - (1 + (2 * t) + Scatter[i])).ToArray().CopyTo(residuals);
        }).Best!.Value;
        return optimizer.Explain();
    }
}
