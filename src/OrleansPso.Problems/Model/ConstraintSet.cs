using System.Text.Json;
using OrleansPso.Core.Constraints;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Model;

/// <summary>A problem's constraints, split into those that can be checked before a launch and those that need its outputs.</summary>
internal sealed class ConstraintSet
{
    private readonly ProblemConstraint[] _overOutputs;

    public ConstraintSet(IReadOnlyList<ProblemConstraint> all)
    {
        All = all;
        _overOutputs = [.. all.Where(constraint => constraint.NeedsOutputs)];
        OverVariables = all.Count > _overOutputs.Length ? new PointConstraints([.. all.Where(constraint => !constraint.NeedsOutputs)]) : null;
    }

    public IReadOnlyList<ProblemConstraint> All { get; }

    public IPointConstraints? OverVariables { get; }

    public int OverOutputsCount => _overOutputs.Length;

    /// <summary>A finite number for each constraint over outputs, which is met at or below 0.</summary>
    /// <exception cref="ExpressionException">The outputs lack something, or leave a constraint undefined.</exception>
    public double[] MeasureOutputs(ReadOnlySpan<double> point, JsonElement outputs)
    {
        var excesses = new double[_overOutputs.Length];
        for (var i = 0; i < excesses.Length; i++)
        {
            excesses[i] = _overOutputs[i].Excess(point, outputs);
            if (!double.IsFinite(excesses[i]))
            {
                throw new ExpressionException($"the constraint {Wording.Quote(_overOutputs[i].Name)} comes to {Wording.Number(excesses[i])}");
            }
        }

        return excesses;
    }

    /// <summary>The names of the constraints that are not met. Without outputs, only those over variables are looked at.</summary>
    public IReadOnlyList<string> Violated(ReadOnlySpan<double> point, JsonElement outputs = default)
    {
        var names = new List<string>();
        foreach (var constraint in All.Where(constraint => !constraint.NeedsOutputs || outputs.ValueKind == JsonValueKind.Object))
        {
            if (constraint.Excess(point, outputs) is > 0 or double.NaN)
            {
                names.Add(constraint.Name);
            }
        }

        return [.. names.Distinct()];
    }

    private sealed class PointConstraints(ProblemConstraint[] constraints) : IPointConstraints
    {
        public int Count => constraints.Length;

        public bool IsEquality(int i) => constraints[i].IsEquality;

        public double Tolerance(int i) => constraints[i].Tolerance;

        public void Measure(ReadOnlySpan<double> point, Span<double> residuals)
        {
            for (var i = 0; i < constraints.Length; i++)
            {
                residuals[i] = constraints[i].Residual.Evaluate(point);
            }
        }
    }
}
