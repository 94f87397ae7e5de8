using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Constraints;

/// <summary>
/// Constraints as they look from one point, and the shortest step within the bounds that meets them. Hildreth's method finds it
/// by adjusting one multiplier at a time, so it needs no guess at which constraints are active, and bears ones that contradict or repeat.
/// </summary>
internal sealed class LinearConstraints(IPointConstraints constraints, int dimensions)
{
    private const int MaxRounds = 100;
    private const double LeastLeverage = 1e-30;

    // Aiming at an inequality's very edge would miss by rounding or curvature for ever. Aim inside, by a share of the step and of the range.
    private const double StepMargin = 1e-6;
    private const double RangeMargin = 1e-15;

    private readonly double[] _unboundedStep = new double[dimensions];
    private readonly double[] _step = new double[dimensions];
    private readonly double[] _multipliers = new double[constraints.Count];
    private readonly double[] _drift = new double[constraints.Count];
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
        for (var i = 0; i < _offsets.Length; i++)
        {
            _offsets[i] += constraints.IsEquality(i) ? 0 : margin;
        }

        for (var round = 0; round < MaxRounds && Sweep() > margin / 100; round++)
        {
            Sweep();

            // Only a step longer than the diagonal could meet them all, so none does.
            if (DualValue() > dimensions)
            {
                break;
            }

            FollowDrift();
        }

        return _step;
    }

    /// <summary>Adjusts each multiplier once, and returns the largest change.</summary>
    private double Sweep()
    {
        var largest = 0.0;
        for (var i = 0; i < _drift.Length; i++)
        {
            _drift[i] = Correction(i);
            Push(i, _drift[i]);
            largest = Math.Max(largest, Math.Abs(_drift[i]));
        }

        return largest;
    }

    /// <summary>Between two nearly parallel constraints, sweeps zigzag in tiny steps. Going on in ever longer strides saves thousands of them.</summary>
    private void FollowDrift()
    {
        var reached = DualValue();
        for (var stride = 1.0; reached <= dimensions; stride *= 2)
        {
            for (var i = 0; i < _drift.Length; i++)
            {
                if (_multipliers[i] + (stride * _drift[i]) < 0 && !constraints.IsEquality(i))
                {
                    return;
                }
            }

            PushAll(stride);
            (var before, reached) = (reached, DualValue());
            if (!(reached > before))
            {
                PushAll(-stride);
                return;
            }
        }
    }

    /// <summary>What the method maximizes. At its maximum it is half the squared length of the shortest step.</summary>
    private double DualValue() => VectorSums.Dot(_multipliers, _offsets) + (VectorSums.Dot(_step, _step) / 2) - VectorSums.Dot(_unboundedStep, _step);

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

    /// <summary>The change of one multiplier by which its constraint is just met, or no longer pushes.</summary>
    private double Correction(int i)
    {
        var slopes = Slopes[i];
        var miss = _offsets[i] + VectorSums.Dot(slopes, _step);

        // Dimensions that the change would press against their bounds can't help, so the others must move further.
        var leverage = 0.0;
        for (var k = 0; k < slopes.Length; k++)
        {
            var blocked = miss * slopes[k] > 0 ? _step[k] <= Room[k].Down : _step[k] >= Room[k].Up;
            leverage += blocked ? 0 : slopes[k] * slopes[k];
        }

        var change = leverage < LeastLeverage ? 0 : miss / leverage;
        return constraints.IsEquality(i) ? change : Math.Max(change, -_multipliers[i]);
    }

    private void PushAll(double stride)
    {
        for (var i = 0; i < _drift.Length; i++)
        {
            Push(i, stride * _drift[i]);
        }
    }

    private void Push(int i, double change)
    {
        if (change == 0)
        {
            return;
        }

        _multipliers[i] += change;
        for (var k = 0; k < _step.Length; k++)
        {
            _unboundedStep[k] -= change * Slopes[i][k];
            _step[k] = Math.Clamp(_unboundedStep[k], Room[k].Down, Room[k].Up);
        }
    }
}
