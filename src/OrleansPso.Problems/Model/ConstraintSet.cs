using System.Text.Json;
using OrleansPso.Core.Constraints;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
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
        OverOutputsCount = _overOutputs.Length + _overOutputs.Count(constraint => constraint.IsEquality);
        OverVariables = all.Count > _overOutputs.Length ? new PointConstraints([.. all.Where(constraint => !constraint.NeedsOutputs)]) : null;
    }

    public IReadOnlyList<ProblemConstraint> All { get; }

    public IPointConstraints? OverVariables { get; }

    /// <summary>How many excesses an evaluation has: one for each inequality over outputs, and two for each equality.</summary>
    public int OverOutputsCount { get; }

    /// <summary>The excesses of the constraints over outputs: finite, and met at or below 0.</summary>
    /// <exception cref="ExpressionException">The outputs lack something, or leave a constraint undefined.</exception>
    public double[] MeasureOutputs(ReadOnlySpan<double> point, JsonElement outputs)
    {
        var all = new List<double>(OverOutputsCount);
        foreach (var constraint in _overOutputs)
        {
            var excesses = constraint.Excesses(point, outputs);
            all.AddRange(double.IsFinite(excesses.Max())
                ? excesses
                : throw new ExpressionException($"the constraint {Wording.Quote(constraint.Name)} is {Undefined.Describe(excesses.Max())}"));
        }

        return [.. all];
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

    /// <summary>The same for an evaluation, whose long outputs may not be stored.</summary>
    public IReadOnlyList<string> Violated(double[] point, Evaluation evaluation) => evaluation.Sides is { } json && JsonElement.Parse(json) is var sides
        ? [.. All.Where(constraint => !sides.GetProperty(constraint.Label).GetProperty("met").GetBoolean()).Select(constraint => constraint.Name).Distinct()]
        : Violated(point, JsonElement.Parse(evaluation.Outputs ?? "{}"));

    /// <summary>For each constraint over outputs, by its label: whether these excesses meet it.</summary>
    public IEnumerable<(string Label, bool IsMet)> MetBy(double[] excesses)
    {
        var rest = new Queue<double>(excesses);
        return [.. _overOutputs.Select(constraint => (constraint.Label, Math.Max(rest.Dequeue(), constraint.IsEquality ? rest.Dequeue() : 0) <= 0))];
    }

    /// <summary>The <see cref="Evaluation.Sides"/> of outputs that have been measured.</summary>
    public string DescribeSides(double[] point, JsonElement outputs) => JsonText.Write(json =>
    {
        json.WriteStartObject();
        foreach (var constraint in All)
        {
            var (left, right) = constraint.SidesAt(point, outputs);
            json.WriteStartObject(constraint.Label);
            json.WritePropertyName("left");
            json.WriteNumberOrNull(left);
            json.WritePropertyName("right");
            json.WriteNumberOrNull(right);
            json.WriteBoolean("met", constraint.Excess(point, outputs) <= 0);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    });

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
