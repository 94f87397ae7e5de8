namespace OrleansPso.Server.Tests;

/// <summary>A successful trial, scored by the test from what the program really returned.</summary>
internal sealed class TrueTrial(ProblemDraw draw, long number, string point, NamedNumbers outputs)
{
    public long Number => number;

    public string Point => point;

    public NamedNumbers Outputs => outputs;

    public bool IsImported { get; init; }

    /// <summary>With the user's signs.</summary>
    public double[] Goals { get; } = [.. draw.Goals.Select(goal => goal.Of(outputs))];

    public double Violation { get; } = draw.OutputConstraints.Sum(excess => Math.Max(0, excess(outputs)));

    public bool IsFeasible => Violation == 0;

    /// <summary>Equal but for the order in which a sum was added up.</summary>
    public static bool AreClose(double one, double other) => Math.Abs(one - other) <= 1e-13 + (1e-11 * Math.Abs(other));

    public static bool Dominates(ProblemDraw draw, double[] one, double[] other)
    {
        var gains = draw.Goals.Select((goal, g) => goal.Sign * (other[g] - one[g])).ToList();
        return gains.TrueForAll(gain => gain >= 0) && gains.Exists(gain => gain > 0);
    }
}
