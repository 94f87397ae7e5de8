using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>The objective and every constraint as quadratics in a trust region's whitened coordinates, and the SQP steps on them. Immutable.</summary>
internal sealed class QuadraticModels
{
    private const int MostRounds = 6;
    private const double Settled = 1e-6;

    // Curvature across an active constraint doesn't move the step, and this much of it lets the rest show its true signs.
    private const double Stiffening = 10;

    // A step that ends this near to a bound, for its length, was meant to end on it.
    private const double OnBound = 1e-5;

    private readonly SearchDistribution _frame;
    private readonly Quadratic[] _constraints;
    private readonly int _estimated;
    private readonly (double[] Normal, double Limit)[] _bounds;
    private readonly Eigensystem _objectiveAxes;

    private QuadraticModels(SearchDistribution frame, Quadratic objective, Quadratic[] estimated, IEnumerable<Quadratic> known)
    {
        _frame = frame;
        Objective = objective;
        _constraints = [.. estimated, .. known];
        _estimated = estimated.Length;
        _bounds =
        [
            .. frame.OffsetGradients().Zip(frame.Layout.Ordered, frame.Spreads).SelectMany(each => new[]
            {
                (each.First, (frame.Layout.Upper[each.Second] - frame.Centre[each.Second]) / each.Third),
                (Rows.Scaled(-1, each.First), (frame.Centre[each.Second] - frame.Layout.Lower[each.Second]) / each.Third),
            }),
        ];
        _objectiveAxes = Eigensystem.Of(objective.Hessian, frame.Rank);
        (FullStep, Multipliers) = Minimize(1);
    }

    public Quadratic Objective { get; }

    /// <summary>The best step within the whole region.</summary>
    public double[] FullStep { get; }

    /// <summary>One for each constraint, at the end of that step.</summary>
    public double[] Multipliers { get; }

    /// <summary>Those of the Hessian of the Lagrangian there.</summary>
    public Eigensystem Axes => AxesOf(Curvature(Multipliers), Multipliers) ?? _objectiveAxes;

    /// <summary>Those over outputs come first, in their order.</summary>
    public IReadOnlyList<Quadratic> Constraints => _constraints;

    /// <summary>Null if the fit has overflowed.</summary>
    public static QuadraticModels? Of(SwarmSetup setup, Surrogate surrogate, Observation centre) => Of(
        surrogate.Kernel.Frame, surrogate.ExpandObjective(), [.. surrogate.ExpandConstraints(centre.Outcome)], ConstraintDifferences.Expand(setup, surrogate.Kernel.Frame));

    /// <summary>Null if a fit has overflowed. The constraints over outputs are estimated, and those over variables known.</summary>
    public static QuadraticModels? Of(SearchDistribution frame, Quadratic objective, Quadratic[] estimated, IEnumerable<Quadratic> known) =>
        objective.IsFinite && Array.TrueForAll(estimated, model => model.IsFinite) ? new(frame, objective, estimated, known.Where(model => model.IsFinite)) : null;

    /// <summary>The best step that the models allow within a radius, and one multiplier for each constraint.</summary>
    /// <param name="radius">1 is the trust region's own.</param>
    /// <param name="margin">How far to stay inside the constraints over outputs, in radii.</param>
    public (double[] Step, double[] Multipliers) Minimize(double radius, double margin = 0)
    {
        var bounds = Array.FindAll(_bounds, bound => bound.Limit < radius);
        var step = new double[_frame.Rank];
        var multipliers = new double[_constraints.Length + bounds.Length];
        for (var round = 0; round < (_constraints.Length > 0 ? MostRounds : 2); round++)
        {
            var last = step;
            (step, multipliers) = Improve(step, multipliers, bounds, radius, margin);
            var isFree = !Array.Exists(multipliers, multiplier => multiplier > 0) && _constraints.All(model => model.Value + model.RiseTo(step) <= 0);
            if (isFree || VectorSums.Length(Rows.Difference(step, last)) <= Settled * VectorSums.Length(step))
            {
                break;
            }
        }

        return (step, multipliers[.._constraints.Length]);
    }

    /// <summary>Where a step ends, within the bounds.</summary>
    public double[] PositionAfter(double[] step)
    {
        var position = _frame.Displaced(_frame.Centre, _frame.Unwhiten(step));
        var layout = _frame.Layout;
        foreach (var (k, d) in layout.Ordered.Index())
        {
            var reach = OnBound * _frame.Spreads[k] * VectorSums.Length(step);
            if (position[d] <= layout.Lower[d] + reach)
            {
                position[d] = layout.Lower[d];
            }
            else if (position[d] >= layout.Upper[d] - reach)
            {
                position[d] = layout.Upper[d];
            }
        }

        return position;
    }

    /// <summary>The Hessian of the Lagrangian.</summary>
    private double[] Curvature(double[] multipliers)
    {
        var hessian = Objective.Hessian.AsSpan().ToArray();
        foreach (var (constraint, multiplier) in _constraints.Zip(multipliers).Where(each => each.Second > 0))
        {
            Rows.Add(multiplier, constraint.Hessian, hessian);
        }

        return hessian;
    }

    /// <summary>Null if the Hessian has overflowed.</summary>
    private Eigensystem? AxesOf(double[] hessian, double[] multipliers) =>
        !Array.Exists(multipliers, multiplier => multiplier > 0) ? _objectiveAxes
        : Array.TrueForAll(hessian, double.IsFinite) ? Eigensystem.Of(hessian, _frame.Rank)
        : null;

    /// <summary>One round of SQP: linearizes the constraints where the step ends, and solves for the whole step again.</summary>
    private (double[] Step, double[] Multipliers) Improve(double[] step, double[] multipliers, (double[] Normal, double Limit)[] bounds, double radius, double margin)
    {
        (double[] Normal, double Limit)[] rows = [.. _constraints.Select(Linearized), .. bounds];
        var hessian = Curvature(multipliers);
        var stiffness = Stiffening * VectorSums.Length(hessian);
        foreach (var (normal, _) in rows.Where((_, i) => multipliers[i] > 0))
        {
            Rows.AddSquare(stiffness / VectorSums.Dot(normal, normal), normal, hessian);
        }

        if (AxesOf(hessian, multipliers) is not { } axes)
        {
            return (step, new double[rows.Length]);
        }

        // A flat model can't say how to meet its constraint.
        int[] usable = [.. Enumerable.Range(0, rows.Length).Where(i => double.IsNormal(VectorSums.Length(rows[i].Normal)))];
        var curvatures = Array.ConvertAll(axes.Values, Math.Abs);
        var gradient = axes.Along(Objective.GradientAt(step));
        var along = axes.Along(step);
        var normals = Array.ConvertAll(usable, i => axes.Along(rows[i].Normal));

        // The two sides of an equality leave no room for a margin.
        var limits = new[] { margin, margin / 100 }.Where(share => share > 0).Select(Limits).FirstOrDefault(tried => Subproblem.CanMeet(normals, tried, _frame.Rank));
        var (solved, found) = Subproblem.Solve(
            [.. gradient.Select((slope, k) => slope - (curvatures[k] * along[k]))], Rows.Scaled(radius, curvatures), normals, limits ?? Limits(0));

        multipliers = new double[rows.Length];
        foreach (var (i, multiplier) in usable.Zip(found))
        {
            multipliers[i] = multiplier;
        }

        return (Rows.Scaled(radius, axes.Combine(solved)), multipliers);

        (double[], double) Linearized(Quadratic model) => (model.GradientAt(step), VectorSums.Dot(model.GradientAt(step), step) - model.Value - model.RiseTo(step));

        double[] Limits(double share) => Array.ConvertAll(usable, i => (rows[i].Limit - (i < _estimated ? share * VectorSums.Length(rows[i].Normal) : 0)) / radius);
    }
}
