namespace OrleansPso.Core.Space;

/// <summary>A real of which the objective sees only some digits. Where those leave few values, evenly spaced, it is searched as a list of them.</summary>
internal sealed class RoundedScale : Scale
{
    private const int MostListed = 2001;

    // Significant digits leave gaps ten times as wide at one end of a decade as at the other.
    private const double MostUnevenness = 12;

    private readonly Scale _exact;
    private readonly Func<double, double> _round;
    private readonly ListScale? _list;

    private RoundedScale(Scale exact, Func<double, double> round, double min, double max)
        : base(min, max)
    {
        (_exact, _round) = (exact, round);
        _list = Listed() is { } values ? new(values) : null;
    }

    public override double Lower => _list?.Lower ?? _exact.Encode(Min);

    public override double Upper => _list?.Upper ?? _exact.Encode(Max);

    public override double Step => _list?.Step ?? 0;

    public override double Count => _list?.Count ?? base.Count;

    public override bool IsLogarithmic => _exact.IsLogarithmic;

    /// <summary>Null unless at least two rounded values lie within the bounds.</summary>
    public static RoundedScale? Of(Scale exact, Func<double, double> round)
    {
        var (min, max, range) = (round(exact.Min), round(exact.Max), exact.Max - exact.Min);
        (min, max) = (min < exact.Min ? Next(round, min, range) : min, max > exact.Max ? Next(round, max, -range) : max);
        return min < max ? new(exact, round, min, max) : null;
    }

    /// <summary>The rounded value beside one, in the direction of a range that has a sign. NaN if there is none so near.</summary>
    public static double Next(Func<double, double> round, double value, double range)
    {
        for (var step = range * 1e-17; step != 0 && Math.Abs(step) <= 2 * Math.Abs(range); step *= 2)
        {
            if (round(value + step) is var next && next != value)
            {
                return next;
            }
        }

        return double.NaN;
    }

    public override double Decode(double coordinate) => _list?.Decode(coordinate) ?? AsSeen(_exact.Decode(coordinate));

    public override double Encode(double value) => (_list ?? _exact).Encode(value);

    public override double Snap(double coordinate) => _list?.Snap(coordinate) ?? Encode(Decode(coordinate));

    public override double AsSeen(double value) => value < _exact.Min || value > _exact.Max ? value : Math.Clamp(_round(value), Min, Max) + 0.0;

    private double[]? Listed()
    {
        // Even gaps are nearly known from the first, so each further value takes only a few tries.
        var (values, gap) = (new List<double> { Min }, Next(_round, Min, Max - Min) - Min);
        if (!(_exact.Encode(Min + gap) - _exact.Encode(Min) > (_exact.Encode(Max) - _exact.Encode(Min)) / MostListed / MostUnevenness))
        {
            return null;
        }

        for (var step = gap / (2 * MostUnevenness); values[^1] < Max && values.Count <= MostListed && step > 0; step *= 2)
        {
            if (_round(values[^1] + step) is var next && !(next <= values[^1]))
            {
                step = (next - values[^1]) / (4 * MostUnevenness);
                values.Add(next);
            }
        }

        double[] gaps = [.. values.Zip(values.Skip(1), (low, high) => _exact.Encode(high) - _exact.Encode(low))];
        return values[^1] == Max && values.Count <= MostListed && gaps.Max() <= MostUnevenness * gaps.Min() ? [.. values] : null;
    }
}
