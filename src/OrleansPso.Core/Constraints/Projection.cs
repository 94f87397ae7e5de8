namespace OrleansPso.Core.Constraints;

/// <summary>Newton's method for the nearest feasible point: linearize the constraints, take the shortest step that meets them, and repeat.</summary>
internal static class Projection
{
    private const int MaxSteps = 60;

    // A step may worsen the sum of violations on its way to meeting them all, so a few are forgiven.
    private const int MaxStepsWithoutGain = 3;
    private const double Gain = 0.99;

    // As shares of a range and of a coordinate's own size: small beside curvature, large beside rounding.
    private const double RangeProbe = 1e-8;
    private const double SizeProbe = 1e-10;

    /// <summary>Moves only the given dimensions, and leaves the candidate at the least violation that it met.</summary>
    public static void Apply(Candidate candidate, int[] dimensions)
    {
        if (candidate.IsFeasible || dimensions.Length == 0)
        {
            return;
        }

        var (lower, upper) = (candidate.Space.Lower, candidate.Space.Upper);
        var (trial, probe) = (candidate.Clone(), candidate.Clone());
        var linear = new LinearConstraints(candidate.Constraints, dimensions.Length);
        for (int steps = 0, withoutGain = 0; steps < MaxSteps && withoutGain < MaxStepsWithoutGain && !candidate.IsFeasible; steps++)
        {
            Linearize(trial, probe, dimensions, linear);
            var step = linear.ShortestStep(trial.Residuals);
            for (var k = 0; k < dimensions.Length; k++)
            {
                var d = dimensions[k];
                trial.Set(d, trial.Position[d] + (step[k] * (upper[d] - lower[d])));
            }

            var before = trial.Violation;
            trial.Measure();
            withoutGain += trial.Violation < Gain * before ? 0 : 1;
            candidate.Adopt(trial);
        }
    }

    /// <summary>Takes slopes by finite differences, with every range scaled to 1.</summary>
    private static void Linearize(Candidate at, Candidate probe, int[] dimensions, LinearConstraints linear)
    {
        probe.CopyFrom(at);
        for (var k = 0; k < dimensions.Length; k++)
        {
            var d = dimensions[k];
            var scale = at.Space.VariableAt(d).Scale;
            var (width, from) = (scale.Upper - scale.Lower, scale.Encode(at.Point[d]));
            var distance = Math.Min(width / 2, Math.Max(RangeProbe * width, SizeProbe * Math.Abs(from)));
            distance = scale.SpacingAt(from) is > 0 and var spacing ? Math.Ceiling(distance / spacing) * spacing : distance;

            probe.Set(d, from < scale.Lower + (width / 2) ? from + distance : from - distance);
            probe.Measure();
            for (var i = 0; i < at.Residuals.Length; i++)
            {
                var slope = (probe.Residuals[i] - at.Residuals[i]) / (probe.Position[d] - from) * width;
                linear.Slopes[i][k] = double.IsFinite(slope) ? slope : 0;
            }

            linear.Room[k] = ((scale.Lower - at.Position[d]) / width, (scale.Upper - at.Position[d]) / width);
            (probe.Position[d], probe.Point[d]) = (at.Position[d], at.Point[d]);
        }
    }
}
