using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using static System.FormattableString;

namespace OrleansPso.Core.Analysis;

/// <summary>Puts an <see cref="Explanation"/> together from a run's results, and notes what they are too few to say.</summary>
internal sealed class Explainer(Evidence evidence, Vocabulary names)
{
    private const int MostVariables = 100;
    private const int MostSites = 240;
    private const int MostNamed = 10;
    private const double Reliable = 0.5;

    // As shares of a range: the least that results should span, and the step of a difference quotient.
    private const double MostOfRange = 0.5;
    private const double DifferenceStep = 1e-6;

    private static readonly double[] DifferenceSteps = [-1, 1, -10, 10];

    private readonly List<string> _notes = [];

    /// <summary>Gives the residuals at any point, where they are a formula that costs nothing.</summary>
    public Func<double[], double[]?>? Formula { get; init; }

    /// <summary>How many residuals there are, where the results hold only a sketch of them.</summary>
    public int? ResidualCount { get; init; }

    private SwarmSetup Setup => evidence.Setup;

    /// <summary>Whether the best has been drawn often, and has shown no noise.</summary>
    private bool AreDrawsEqual => evidence.AtBest.Count >= NoisyFit.FewestDraws && evidence.AtBest.TrueForAll(draw => draw.Goals.SequenceEqual(evidence.AtBest[0].Goals));

    public static Explanation OfNothing() => new(new(0, [], null, null, [], null, ["No evaluation has succeeded, so there is nothing to explain."]));

    public Explanation Explain()
    {
        var isHuge = Setup.Space.Dimensions > 10 * MostVariables;
        var box = new SampledBox(Setup.Space, evidence.Sample, isHuge ? 1 : MostSites);
        var influences = FindInfluences(box);
        var hasLeeway = influences.Count > 0 && !Setup.Shape.HasSeveralGoals;
        var leeway = hasLeeway ? FindLeeway(box) : null;
        var fit = Setup.Shape.HasResiduals ? FindErrors() : null;
        var designs = Design.BestOf(evidence, names);
        if (Setup.Shape.IsNoisy)
        {
            NoteSingleDraws(designs);
        }

        _notes.AddRange(fit?.Warnings ?? []);
        return new(new(evidence.Count, influences, leeway, Restraints.Of(evidence, box.Even, names), designs, fit, _notes));
    }

    private void NoteSingleDraws(List<Design> designs)
    {
        // Until a point is confirmed, the best is the luckiest of its draws, however many it has. A mean is worse than some of them.
        var goals = evidence.AsResult.Result.Outcome.Goals;
        var asGood = evidence.AtBest.FindAll(draw => draw.Goals.Zip(goals).All(each => each.First <= each.Second));
        var isLuckiest = asGood.Count > 0 && asGood.TrueForAll(draw => draw.Goals.SequenceEqual(goals));
        var what = Setup.Shape.HasSeveralGoals ? "goals are those of" : "value is";
        if (isLuckiest && !AreDrawsEqual)
        {
            _notes.Add($"Each design's {what} a single draw, which luck may flatter.");
        }
        else if (designs.Count > 1)
        {
            _notes.Add($"Apart from the first, each design's {what} a single draw, which luck may flatter.");
        }
    }

    private Dictionary<string, Influence> FindInfluences(SampledBox box)
    {
        var influences = new Dictionary<string, Influence>();
        if (ObjectionToModel(box) is { } objection)
        {
            _notes.Add(objection);
            return influences;
        }

        foreach (var (g, name) in names.Goals.Index())
        {
            double[] values = [.. box.Even.Select(each => each.Result.Outcome.Goals[g])];
            if (values.Min() == values.Max())
            {
                _notes.Add($"The results that lie well apart all have the same {name}, so no variable can be said to matter to it.");
                continue;
            }

            influences[name] = Influence.Of(box, values, Setup.Shape.Goals[g], names);
            if (influences[name].Model.RSquared < Reliable)
            {
                _notes.Add($"The model of {name} predicts held-out results poorly, so its importances are only a guess. More results may help.");
            }
        }

        var narrow = Enumerable.Range(0, box.Lower.Length).Where(d => IsNarrow(box, d)).Take(MostNamed).Select(d => names.Columns[d]).ToList();
        if (narrow.Count > 0)
        {
            _notes.Add($"The results span less than half the range of {string.Join(", ", narrow)}. Importance holds only within what they span.");
        }

        return influences;
    }

    private string? ObjectionToModel(SampledBox box)
    {
        if (box.Columns.Any(d => Setup.Space.VariableAt(d).Kind == VariableKind.Permutation))
        {
            return "Importance is not worked out for a problem with a permutation.";
        }

        if (box.Columns.Length > MostVariables)
        {
            return Invariant($"Importance is worked out for at most {MostVariables} variables, but {box.Columns.Length} vary.");
        }

        if (box.Sites.Count < box.FewestSites)
        {
            return Invariant($"There are too few results to say what mattered: that takes {box.FewestSites} that lie well apart, and the run has {box.Sites.Count}.");
        }

        return null;
    }

    private bool IsNarrow(SampledBox box, int d)
    {
        var variable = Setup.Space.VariableAt(d);
        return variable.IsOrdered && box.Upper[d] - box.Lower[d] + variable.Scale.SpacingAt(box.Lower[d]) < MostOfRange * Setup.Metric.Widths[d];
    }

    private Leeway? FindLeeway(SampledBox box)
    {
        if (!evidence.Best.Fitness.IsFeasible)
        {
            _notes.Add("The best point is not feasible, so no variable has room to move.");
            return null;
        }

        var leeway = Leeway.Of(evidence, box, names);
        if (leeway is null)
        {
            _notes.Add("The results near the best are too few or too rough to say how far each variable may move.");
        }

        return leeway;
    }

    private FitErrors? FindErrors()
    {
        var parameters = evidence.Residuals.Parameters.Length;
        if (parameters is 0 or > MostVariables)
        {
            return NoErrors(Invariant($"they take from 1 to {MostVariables} real variables"));
        }

        var atBest = Formula?.Invoke(evidence.Best.Point) ?? evidence.Draws.First;
        if (atBest.Length == 0)
        {
            return NoErrors("the residuals of the best result are not stored");
        }

        var count = ResidualCount ?? atBest.Length;
        if (count <= parameters)
        {
            return NoErrors(Invariant($"{count} residuals leave nothing over for {parameters} parameters"));
        }

        var isExact = !Setup.Shape.IsNoisy || AreDrawsEqual;
        return isExact ? ExactErrors(atBest, count) : NoisyErrors(count);
    }

    private FitErrors? ExactErrors(double[] atBest, int count)
    {
        if (Formula is not null)
        {
            AddDifferences(Formula);
        }

        if (evidence.Residuals.Jacobian(atBest) is not { } jacobian)
        {
            return NoErrors("too few results lie around the best to show how the residuals change with each parameter");
        }

        return FitErrors.Of(evidence, Linearization.Exact(jacobian, atBest, evidence.Best.Fitness.Value), count, names);
    }

    private FitErrors? NoisyErrors(int count)
    {
        var draws = evidence.Draws;
        if (draws.Count < NoisyFit.FewestDraws)
        {
            return NoErrors(Invariant($"it takes {NoisyFit.FewestDraws} draws at the best to measure the noise in the residuals, and the run has {draws.Count}. ")
                + "A noisy run makes them at its end, so let it finish or give it more evaluations");
        }

        if (NoisyFit.Linearize(evidence.Residuals.WithLength(draws.Mean.Length), draws, count) is not { } fit)
        {
            return NoErrors("the results around the best are too few or too noisy to show how the residuals change with each parameter. "
                + "More evaluations or a less noisy simulation would help, unless the data can't tell some parameters apart");
        }

        return FitErrors.Of(evidence, fit with { MayHideEffects = true }, count, names);
    }

    private FitErrors? NoErrors(string reason)
    {
        _notes.Add($"There are no standard errors: {reason}.");
        return null;
    }

    /// <summary>Gives the evidence a few sites along each parameter, right beside the best.</summary>
    private void AddDifferences(Func<double[], double[]?> formula)
    {
        foreach (var d in evidence.Residuals.Parameters)
        {
            foreach (var steps in DifferenceSteps)
            {
                double[] position = [.. evidence.BestPosition];
                position[d] += steps * DifferenceStep * Setup.Metric.Widths[d];
                var point = new double[position.Length];
                Setup.Space.Decode(position, point);
                evidence.Residuals.Add(Observation.At(Setup.Space, point, Outcome.Of(default, residuals: formula(point))));
            }
        }
    }
}
