using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>A result, and those that differ from it in one variable alone, as the first design of a trust region has them.</summary>
internal sealed record Star(Observation Hub, List<Star.Arm> Arms)
{
    // As a share of the effects' sizes, which leaves room for a value that is printed with few digits.
    private const double SumTolerance = 1e-4;

    public static Star Around(Observation hub, IEnumerable<Observation> known, Layout layout)
    {
        var arms = new List<Arm>();
        foreach (var result in known.Where(result => result.Fitness.IsFeasible && hub.Fitness.IsFeasible))
        {
            var differing = layout.Free.Where(d => result.Position[d] != hub.Position[d]).Take(2).ToArray();
            if (differing.Length == 1)
            {
                arms.Add(new(differing[0], result));
            }
        }

        return new(hub, arms);
    }

    public double EffectOf(Observation result) => result.Fitness.Value - Hub.Fitness.Value;

    /// <summary>The sizes of the arms' effects, if a result takes an arm's step in every variable at once and their effects add up to its own.</summary>
    public double[]? EffectsThatSumTo(Observation corner, Layout layout)
    {
        var effects = new List<double>();
        foreach (var d in layout.Free)
        {
            var arm = Arms.Find(arm => arm.Dimension == d && arm.Result.Position[d] == corner.Position[d]);
            if (arm is null)
            {
                return null;
            }

            effects.Add(EffectOf(arm.Result));
        }

        var addsUp = Math.Abs(effects.Sum() - EffectOf(corner)) <= SumTolerance * effects.Sum(Math.Abs);
        return addsUp ? [.. effects.Select(Math.Abs)] : null;
    }

    /// <summary>A result that differs from the hub in this dimension alone.</summary>
    public sealed record Arm(int Dimension, Observation Result);
}
