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
    private const double Reliable = 0.5;

    // As shares of a range: the least that results should span, and the step of a difference quotient.
    private const double MostOfRange = 0.5;
    private const double DifferenceStep = 1e-6;

    private readonly List<string> _notes = [];

    /// <summary>Gives the residuals at any point, where they are a formula that costs nothing.</summary>
    public Func<double[], double[]?>? Formula { get; init; }

    /// <summary>How many residuals there are, where the results hold only a sketch of them.</summary>
    public int? ResidualCount { get; init; }

    private SwarmSetup Setup => evidence.Setup;

    public static Explanation OfNothing() => new(new(0, [], null, null, [], null, ["No evaluation has succeeded, so there is nothing to explain."]));

    public Explanation Explain()
    {
        var box = new SampledBox(Setup.Space, evidence.Sample, Setup.Space.Dimensions > 10 * MostVariables ? 1 : MostSites);
        var influences = CanModel(box) ? Influences(box) : [];
        var leeway = influences.Count > 0 && Setup.Shape.Goals.Count == 1 ? FindLeeway(box) : null;
        var fit = Setup.Shape.HasResiduals ? FindErrors() : null;
        if (Setup.Shape.IsNoisy)
        {
            _notes.Add("Apart from the first, each design's value is a single draw, which luck may flatter.");
        }

        return new(new(evidence.Count, influences, leeway, Restraints.Of(evidence, box.Even, names), Design.BestOf(evidence, names), fit, [.. _notes, .. fit?.Warnings ?? []]));
    }

    private bool CanModel(SampledBox box)
    {
        var objection = box.Columns.Any(d => Setup.Space.VariableAt(d).Kind == VariableKind.Permutation) ? "Importance is not worked out for a problem with a permutation."
            : box.Columns.Length > MostVariables ? Invariant($"Importance is worked out for at most {MostVariables} variables, but {box.Columns.Length} vary.")
            : box.Sites.Count < box.FewestSites ? Invariant($"There are too few results to say what mattered: that takes {box.FewestSites} that lie well apart, and the run has {box.Sites.Count}.")
            : null;
        _notes.AddRange(objection is null ? [] : [objection]);
        return objection is null;
    }

    private Dictionary<string, Influence> Influences(SampledBox box)
    {
        var influences = new Dictionary<string, Influence>();
        foreach (var (g, name) in names.Goals.Index())
        {
            double[] values = [.. box.Even.Select(each => each.Result.Outcome.Goals[g])];
            if (values.Min() == values.Max())
            {
                _notes.Add($"The results that lie well apart all have the same {name}, so no variable can be said to matter to it.");
            }
            else if ((influences[name] = Influence.Of(box, values, Setup.Shape.Goals[g], names)).Model.RSquared < Reliable)
            {
                _notes.Add($"The model of {name} predicts held-out results poorly, so its importances are only a guess. More results may help.");
            }
        }

        var narrow = Enumerable.Range(0, box.Lower.Length)
            .Where(d => Setup.Space.VariableAt(d).IsOrdered && box.Upper[d] - box.Lower[d] + Setup.Space.VariableAt(d).Scale.SpacingAt(box.Lower[d]) < MostOfRange * Setup.Metric.Widths[d]).ToList();
        _notes.AddRange(narrow.Count == 0 ? [] : [$"The results span less than half the range of {string.Join(", ", narrow.Take(10).Select(d => names.Columns[d]))}. Importance holds only within what they span."]);
        return influences;
    }

    private Leeway? FindLeeway(SampledBox box)
    {
        var leeway = evidence.Best.Fitness.IsFeasible ? Leeway.Of(evidence, box, names) : null;
        _notes.AddRange(leeway is not null ? []
            : evidence.Best.Fitness.IsFeasible ? ["The results near the best are too few or too rough to say how far each variable may move."]
            : ["The best point is not feasible, so no variable has room to move."]);
        return leeway;
    }

    private FitErrors? FindErrors()
    {
        var (sites, atBest) = (evidence.Residuals, Formula?.Invoke(evidence.Best.Point) ?? (evidence.AtBest is [{ Residuals: [_, ..] stored }, ..] ? stored.ToArray() : null));
        foreach (var position in Formula is null ? [] : sites.Parameters.SelectMany(StepsAlong))
        {
            var point = new double[position.Length];
            Setup.Space.Decode(position, point);
            sites.Add(Observation.At(Setup.Space, point, Outcome.Of(default, residuals: Formula!(point))));
        }

        var count = ResidualCount ?? atBest?.Length;
        var objection = Setup.Shape.IsNoisy ? "the residuals of a noisy run differ from one draw to the next"
            : sites.Parameters.Length is 0 or > MostVariables ? Invariant($"they take from 1 to {MostVariables} real variables")
            : atBest is null ? "the residuals of the best result are not stored"
            : count <= sites.Parameters.Length ? Invariant($"{count} residuals leave nothing over for {sites.Parameters.Length} parameters")
            : null;
        var jacobian = objection is null ? sites.Jacobian(atBest!) : null;
        _notes.AddRange(jacobian is null ? [$"There are no standard errors: {objection ?? "too few results lie around the best to show how the residuals change with each parameter"}."] : []);
        return jacobian is null ? null : FitErrors.Of(evidence, jacobian, atBest!, count!.Value, names);

        IEnumerable<double[]> StepsAlong(int d) => ((double[])[-1, 1, -10, 10]).Select(steps =>
            (double[])[.. evidence.BestPosition[..d], evidence.BestPosition[d] + (steps * DifferenceStep * Setup.Metric.Widths[d]), .. evidence.BestPosition[(d + 1)..]]);
    }
}
