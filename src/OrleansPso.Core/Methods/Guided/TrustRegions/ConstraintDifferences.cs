using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>Quadratics of the constraints over variables, which cost no evaluation, by finite differences within the bounds.</summary>
internal static class ConstraintDifferences
{
    // In spreads, and as a share of a coordinate's own size: small beside curvature, large beside rounding.
    private const double Probe = 0.05;
    private const double SizeProbe = 1e-6;

    // The room between the two sides of an equality, in radii.
    private const double Slack = 1e-12;

    // The cross terms take the square of this many measurements.
    private const int MostCrossed = 30;

    /// <summary>Each is met at or below 0, so an equality makes two.</summary>
    public static IEnumerable<Quadratic> Expand(SwarmSetup setup, SearchDistribution frame)
    {
        if (setup.Constraints is not { } constraints)
        {
            yield break;
        }

        var layout = frame.Layout;
        var rank = frame.Rank;
        var offsets = frame.OffsetGradients();
        double[] steps = [.. layout.Ordered.Select(StepFor)];
        var centre = Measure();
        var once = Enumerable.Range(0, rank).Select(k => Measure(k)).ToArray();
        var twice = Enumerable.Range(0, rank).Select(k => Enumerable.Range(0, k + 1).Select(j => j == k || rank <= MostCrossed ? Measure(k, j) : null).ToArray()).ToArray();
        for (var c = 0; c < constraints.Count; c++)
        {
            var model = Expand(c);
            if (!constraints.IsEquality(c))
            {
                yield return model with { Value = model.Value - constraints.Tolerance(c) };
                continue;
            }

            // Steps keep the level of a centre that meets it. Roaming within the tolerance would gain only false digits.
            var level = Math.Abs(model.Value) <= constraints.Tolerance(c) ? 0 : model.Value;
            var slack = Slack * model.Steepness;
            yield return model with { Value = level - slack };
            yield return model.Times(-1) with { Value = -level - slack };
        }

        // Toward the middle, so that two steps stay within the bounds.
        double StepFor(int d, int k)
        {
            var length = Math.Min(layout.Width(d) / 4, Math.Max(Probe * frame.Spreads[k], SizeProbe * Math.Abs(frame.Centre[d])));
            return Math.CopySign(Math.Max(length, layout.SpacingAt(frame.Centre, d)), layout.Lower[d] + (layout.Width(d) / 2) - frame.Centre[d]);
        }

        double[] Measure(params int[] stepped)
        {
            var position = frame.Centre.AsSpan().ToArray();
            var point = new double[frame.Centre.Length];
            var residuals = new double[constraints.Count];
            Array.ForEach(stepped, k => position[layout.Ordered[k]] += steps[k]);
            setup.Space.Decode(position, point);
            constraints.Measure(point, residuals);
            return residuals;
        }

        Quadratic Expand(int c)
        {
            var gradient = new double[rank];
            var hessian = new double[rank * rank];
            var perStep = offsets.Select((offset, k) => Rows.Scaled(frame.Spreads[k] / steps[k], offset)).ToArray();
            for (var k = 0; k < rank; k++)
            {
                var change = new double[rank];
                for (var j = 0; j < rank; j++)
                {
                    Rows.Add(twice[Math.Max(k, j)][Math.Min(k, j)] is { } both ? both[c] - once[k][c] - once[j][c] + centre[c] : 0, perStep[j], change);
                }

                Rows.Add((2 * (once[k][c] - centre[c])) - ((twice[k][k]![c] - centre[c]) / 2), perStep[k], gradient);
                for (var j = 0; j < rank; j++)
                {
                    Rows.Add(perStep[k][j], change, hessian.AsSpan(j * rank, rank));
                }
            }

            return new(centre[c], gradient, hessian);
        }
    }
}
