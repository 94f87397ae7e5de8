namespace OrleansPso;

/// <summary>
/// Constraints as they look from one point, and the shortest step within the bounds that meets them. Hildreth's method finds it
/// by adjusting one multiplier at a time, so it needs no guess at which constraints are active, and bears ones that contradict or repeat.
/// </summary>
internal sealed class LinearConstraints(IPointConstraints constraints, int dimensions)
{
    private const int MaxSweeps = 200;

    // Aiming at an inequality's very edge would miss by rounding or curvature for ever. Aim inside, by a share of the step and of the range.
    private const double StepMargin = 1e-6;
    private const double RangeMargin = 1e-15;

    private readonly double[] _unboundedStep = new double[dimensions];
    private readonly double[] _step = new double[dimensions];
    private readonly double[] _multipliers = new double[constraints.Count];
    private readonly double[] _offsets = new double[constraints.Count];

    /// <summary>One gradient a constraint. <see cref="ShortestStep"/> scales each to length 1.</summary>
    public double[][] Slopes { get; } = [.. Enumerable.Range(0, constraints.Count).Select(_ => new double[dimensions])];

    /// <summary>How far the step may go in each dimension.</summary>
    public (double Down, double Up)[] Room { get; } = new (double, double)[dimensions];

    /// <summary>Where the constraints can't all be met, the step is a compromise.</summary>
    public ReadOnlySpan<double> ShortestStep(ReadOnlySpan<double> residuals)
    {
        Array.Clear(_unboundedStep);
        Array.Clear(_step);
        Array.Clear(_multipliers);
        var margin = (StepMargin * Normalize(residuals)) + RangeMargin;
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            var largestChange = 0.0;
            for (var i = 0; i < _offsets.Length; i++)
            {
                largestChange = Math.Max(largestChange, Adjust(i, constraints.IsEquality(i) ? 0 : margin));
            }

            if (largestChange <= margin / 100)
            {
                break;
            }
        }

        return _step;
    }

    /// <summary>Turns residuals into distances, and returns the farthest of those that are not met.</summary>
    private double Normalize(ReadOnlySpan<double> residuals)
    {
        var farthest = 0.0;
        for (var i = 0; i < _offsets.Length; i++)
        {
            var length = Math.Sqrt(VectorSums.Dot(Slopes[i], Slopes[i]));
            var usable = double.IsNormal(length) && double.IsFinite(residuals[i] / length);
            foreach (ref var slope in Slopes[i].AsSpan())
            {
                slope = usable ? slope / length : 0;
            }

            // No step within the bounds is longer than the diagonal.
            _offsets[i] = usable ? Math.Clamp(residuals[i] / length, -dimensions, dimensions) : 0;
            farthest = Math.Max(farthest, constraints.IsEquality(i) ? Math.Abs(_offsets[i]) : _offsets[i]);
        }

        return farthest;
    }

    /// <summary>Moves the step along one gradient until that constraint is met or no longer pushes. Returns the size of the change.</summary>
    private double Adjust(int i, double margin)
    {
        var slopes = Slopes[i];
        var miss = _offsets[i] + margin + VectorSums.Dot(slopes, _step);
        if (miss <= 0 && _multipliers[i] == 0 && !constraints.IsEquality(i))
        {
            return 0;
        }

        // Dimensions that this change would press against their bounds can't help, so the others must move further.
        var leverage = 0.0;
        for (var k = 0; k < slopes.Length; k++)
        {
            var blocked = miss * slopes[k] > 0 ? _step[k] <= Room[k].Down : _step[k] >= Room[k].Up;
            leverage += blocked ? 0 : slopes[k] * slopes[k];
        }

        if (leverage < 1e-30)
        {
            return 0;
        }

        var change = constraints.IsEquality(i) ? miss / leverage : Math.Max(miss / leverage, -_multipliers[i]);
        _multipliers[i] += change;
        for (var k = 0; k < slopes.Length; k++)
        {
            _unboundedStep[k] -= change * slopes[k];
            _step[k] = Math.Clamp(_unboundedStep[k], Room[k].Down, Room[k].Up);
        }

        return Math.Abs(change);
    }
}
