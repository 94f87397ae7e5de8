using static OrleansPso.Server.Tests.NamedNumbers;

namespace OrleansPso.Server.Tests;

/// <summary>Constraints, of which some can't be met.</summary>
internal static class ConstraintFeatures
{
    private const string OverVariables = "constraints over variables";
    private const string OverOutputs = "constraints over outputs";

    // The test may add up in another order than the product.
    private const double LastBits = 1e-12;

    public static Feature[] All { get; } =
    [
        new("inequality over variables", 0.22, AddSumLimit) { Main = OverVariables },
        new("equality over variables", 0.08, AddSumEquality) { Main = OverVariables },
        new("array over variables", 0.25, AddOrder) { Main = OverVariables, Suits = draw => draw.Has("array") },
        new("inequality over outputs", 0.25, AddOutputLimit) { Main = OverOutputs },
        new("equality over outputs", 0.1, AddOutputEquality) { Main = OverOutputs },
        new("array over outputs", 0.12, AddOutputArray) { Main = OverOutputs },
    ];

    private static (string Text, Func<NamedNumbers, double> Of) SumOfTwo(ProblemDraw draw, Random random)
    {
        var one = random.Pick(draw.Variables);
        var other = random.Pick(draw.Variables);
        return ($"{one.ShareTerm} + {other.ShareTerm}", variables => one.Share(variables[one.Name][0]) + other.Share(variables[other.Name][0]));
    }

    private static void AddSumLimit(ProblemDraw draw, Random random)
    {
        var sum = SumOfTwo(draw, random);
        var limit = random.Pick(0.3, 0.8, 1, 1.4);
        draw.Set("constraints", $"room = '{sum.Text} <= {Text(limit)}'");
        draw.VariableConstraints.Add(variables => sum.Of(variables) <= limit + LastBits);
    }

    private static void AddSumEquality(ProblemDraw draw, Random random)
    {
        var sum = SumOfTwo(draw, random);
        draw.Set("constraints", $"whole = '{sum.Text} == 1'");
        draw.VariableConstraints.Add(variables => Math.Abs(sum.Of(variables) - 1) <= 1e-6 + LastBits);
    }

    private static void AddOrder(ProblemDraw draw, Random random)
    {
        draw.Set("constraints", "rising = 'w[:-1] <= w[1:]'");
        draw.VariableConstraints.Add(variables => variables["w"].Order().SequenceEqual(variables["w"]));
    }

    private static void AddOutputLimit(ProblemDraw draw, Random random)
    {
        var bowl = ObjectiveFeatures.Bowl(random);
        var least = random.Pick(0.7, 0.85, 0.95, 1.01);
        draw.Outputs["service"] = shares => [1 - bowl(shares)];
        draw.Set("constraints", $"served = 'service >= {Text(least)}'");
        draw.OutputConstraints.Add(outputs => least - outputs["service"][0]);
    }

    private static void AddOutputEquality(ProblemDraw draw, Random random)
    {
        var tolerance = random.Pick(1e-4, 0.02, 0.2);
        draw.Outputs["gain"] = shares => [1.5 + shares.Average()];
        draw.Set("constraints", tolerance == 1e-4 ? "tuned = 'gain == 2'" : $"tuned = {{ expression = 'gain == 2', tolerance = {Text(tolerance)} }}");
        draw.OutputConstraints.Add(outputs => Math.Abs(outputs["gain"][0] - 2) - tolerance);
    }

    private static void AddOutputArray(ProblemDraw draw, Random random)
    {
        var most = random.Pick(0.55, 0.8);
        draw.Outputs["stress"] = shares => [shares[0], 1 - shares[^1], shares.Average()];
        draw.Set("constraints", $"holds = 'stress <= {Text(most)}'");
        draw.OutputConstraints.Add(outputs => outputs["stress"].Max() - most);
    }
}
