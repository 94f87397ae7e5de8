using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>Fits a surrogate to each goal around some place. The first also has the constraints and the failures.</summary>
internal sealed class GoalModels(SwarmSetup setup, FrontTuning tuning, Layout layout)
{
    private readonly SurrogateFitter[] _fitters =
        [.. setup.Shape.Goals.Select((_, g) => new SurrogateFitter(tuning.Surrogate, g == 0 ? setup.Shape.Constraints : 0, tuning.Surrogate.TransformsValues))];

    private readonly FailureFitter _failureFitter = new();

    /// <summary>Whether the variables are of kinds that a surrogate can follow, and few enough.</summary>
    public bool Apply => layout.Ordered.Length > 0 && layout.Free.Length <= tuning.MostModelledDimensions;

    public int Sites => Math.Clamp((layout.Free.Length + 1) * (layout.Free.Length + 2) * 2 / 3, tuning.FewestSites, tuning.MostSites);

    /// <summary>Null if the results are too few, or can't be fitted.</summary>
    /// <param name="frame">Where to fit, and how to measure lengths.</param>
    /// <param name="nearestFirst">Evaluations, with the failures.</param>
    public Surrogate[]? Fit(SearchDistribution frame, List<Observation> nearestFirst)
    {
        List<Observation> values = [.. nearestFirst.Where(result => result.Outcome.IsSuccess).Take(Sites)];
        if (values.Count < layout.Ordered.Length + 2)
        {
            return null;
        }

        Surrogate[] fitted = [.. _fitters.Select((fitter, g) => fitter.Fit(frame, values.ConvertAll(result => ForGoal(result, g)))).OfType<Surrogate>()];
        if (fitted.Length < _fitters.Length)
        {
            return null;
        }

        fitted[0] = fitted[0] with
        {
            Failures = _failureFitter.Fit(frame, values, [.. nearestFirst.Where(result => result.Fitness.IsFailed).Take(Sites)]),
            Margin = tuning.ConstraintMargin / Math.Sqrt(ConfirmationBudget.ForFront.DrawsOfFinalist(setup)),
        };
        return fitted;
    }

    public void Write(BinaryWriter writer)
    {
        Array.ForEach(_fitters, fitter => fitter.Write(writer));
        _failureFitter.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        Array.ForEach(_fitters, fitter => fitter.Read(reader));
        _failureFitter.Read(reader);
    }

    private static Observation ForGoal(Observation result, int goal) =>
        result with { Outcome = result.Outcome with { Fitness = result.Fitness with { Value = result.Outcome.Goals[goal] } } };
}
