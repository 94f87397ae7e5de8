using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Results;

/// <summary>Describes the <see cref="ResultVector"/> of every trial of a run, and makes one of what an objective reports.</summary>
internal sealed record ResultShape
{
    public const int FewestOfSeveralGoals = 2;
    public const int MostGoals = 6;

    public static ResultShape Minimum { get; } = new();

    /// <summary>At least one.</summary>
    public IReadOnlyList<Goal> Goals { get; private init; } = [Goal.Minimize];

    /// <summary>How many constraints over outputs there are.</summary>
    public int Constraints { get; init; }

    /// <summary>Whether the one goal is a sum of squares, and evaluations give its residuals.</summary>
    public bool HasResiduals { get; init; }

    /// <summary>Whether two evaluations of one point may differ.</summary>
    public bool IsNoisy { get; init; }

    public bool HasSeveralGoals => Goals.Count > 1;

    /// <summary>The most numbers in a vector.</summary>
    public int MostNumbers => Goals.Count + Constraints + (HasResiduals ? Residuals.MostKept : 0);

    /// <param name="goal">The user's one goal.</param>
    /// <param name="several">What the user gave in its place, if anything.</param>
    public static ResultShape Of(Goal goal, IReadOnlyList<Goal>? several = null)
    {
        if (several is null or [])
        {
            return new() { Goals = [Setting.Defined("goal", goal)] };
        }

        Setting.Require(
            several.Count is >= FewestOfSeveralGoals and <= MostGoals && several.All(Enum.IsDefined),
            "goals",
            $"must be {FewestOfSeveralGoals} to {MostGoals} things to minimize or maximize, but there are {several.Count}");
        return new() { Goals = [.. several] };
    }

    /// <summary>Refuses parts that contradict each other.</summary>
    public void Validate()
    {
        Setting.Require(!HasResiduals || !HasSeveralGoals, "objective.residuals", $"doesn't go with several goals; make a goal of the sum of their squares");
        Setting.Require(!HasResiduals || Goals[0] == Goal.Minimize, "goal", $"must be minimize, since the value is the sum of the squared residuals");
    }

    /// <summary>Goals with the user's signs as they are minimized, or the other way round.</summary>
    public double[] WithSigns(ReadOnlySpan<double> goals)
    {
        var signed = goals.ToArray();
        for (var g = 0; g < signed.Length; g++)
        {
            if (Goals[g] == Goal.Maximize)
            {
                signed[g] = -signed[g];
            }
        }

        return signed;
    }

    /// <summary>The outcome of an evaluation, which has failed unless all its numbers are finite.</summary>
    /// <param name="goals">With the user's signs. A fit needs none if it has its residuals.</param>
    /// <param name="constraints">Met at or below 0.</param>
    /// <param name="residuals">All of them, or none if they are not known.</param>
    public Outcome OutcomeOf(ReadOnlySpan<double> goals, ReadOnlySpan<double> constraints = default, ReadOnlySpan<double> residuals = default)
    {
        var value = goals.IsEmpty ? Residuals.SumOfSquares(residuals) : goals[0];
        foreach (var goal in goals)
        {
            if (!double.IsFinite(goal))
            {
                return Outcome.Of(Fitness.Failed);
            }
        }

        var fitness = Fitness.Of(Goals[0], value, constraints);
        return Outcome.Of(fitness, constraints, Residuals.Sketch(residuals), HasSeveralGoals ? WithSigns(goals) : default);
    }
}
