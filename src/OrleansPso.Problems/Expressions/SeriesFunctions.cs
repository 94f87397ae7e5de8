using MathNet.Numerics.Statistics;
using OrleansPso.Problems.Errors;

namespace OrleansPso.Problems.Expressions;

/// <summary>Functions that compare a simulated series with an observed one. They pass over missing observations.</summary>
internal static class SeriesFunctions
{
    // As a share of a series' span: a simulator that prints six digits may fall so far short of the time that it was asked for.
    private const double Slack = 1e-6;

    private static readonly Dictionary<string, Func<double[], double[], double>> Measures = new(StringComparer.OrdinalIgnoreCase)
    {
        ["rmse"] = (simulated, observed) => Math.Sqrt(SquaredError(simulated, observed) / observed.Length),
        ["mae"] = (simulated, observed) => simulated.Zip(observed, (one, other) => Math.Abs(one - other)).Average(),
        ["nse"] = (simulated, observed) => 1 - (SquaredError(simulated, observed) / observed.Length / observed.PopulationVariance()),
        ["kge"] = KlingGupta,
    };

    public static bool IsMeasure(string function) => Measures.ContainsKey(function);

    /// <summary>Whether the function is 1 for a perfect fit and less for any other.</summary>
    public static bool IsEfficiency(string function) => function.ToLowerInvariant() is "nse" or "kge";

    /// <summary>The line through a series, at one time or at each of an array.</summary>
    public static Term Interpolate(Term at, Term times, Term values)
    {
        var length = CommonLength("interp", times, values);
        var all = Term.Of(at.Length ?? 1, (point, into) =>
        {
            var (xs, ys) = Pairs(point, times, values, length);
            if (xs is [var first, .., var last] && first > last)
            {
                Array.Reverse(xs);
                Array.Reverse(ys);
            }

            var isOrdered = xs.Zip(xs.Skip(1)).All(pair => pair.First <= pair.Second);
            at.Fill(point, into);
            foreach (ref var time in into)
            {
                time = double.IsNaN(time) ? time : isOrdered ? ValueAt(time, xs, ys) : Undefined.Unordered;
            }
        });
        return at.Length is null ? ArrayTerms.Element(all, Term.Of(0), "interp") : all;
    }

    public static Term Measure(string name, Term simulated, Term observed)
    {
        var (length, measure) = (CommonLength(name, simulated, observed), Measures[name]);
        return Term.Of(point =>
        {
            var (model, data) = Pairs(point, simulated, observed, length);
            return model.Length == 0 ? Undefined.Missing : Array.FindIndex(model, double.IsNaN) is var fault and >= 0 ? model[fault] : measure(model, data);
        });
    }

    private static int CommonLength(string function, Term one, Term other) => one.Length is { } length && length == other.Length
        ? length
        : throw new ExpressionException(one.Length is null || other.Length is null
            ? $"{function} needs two arrays, but is given a single number; a pattern gives all its matches only with all = true"
            : $"{function} needs two arrays of one length, but is given {one.Length} and {other.Length} numbers; interp brings a series to other times");

    /// <summary>Without the places at which either is missing.</summary>
    private static (double[] First, double[] Second) Pairs(ReadOnlySpan<double> point, Term first, Term second, int length)
    {
        var (ones, others, kept) = (new double[length], new double[length], 0);
        first.Fill(point, ones);
        second.Fill(point, others);
        for (var i = 0; i < length; i++)
        {
            (ones[kept], others[kept]) = (ones[i], others[i]);
            kept += Undefined.IsMissing(ones[i]) || Undefined.IsMissing(others[i]) ? 0 : 1;
        }

        return (ones[..kept], others[..kept]);
    }

    /// <summary>Where a time is given twice, as at a jump, the later value holds.</summary>
    private static double ValueAt(double time, double[] times, double[] values)
    {
        if (times.Length == 0 || Math.Abs(time - Math.Clamp(time, times[0], Math.Max(times[0], times[^1]))) > Slack * (times[^1] - times[0]))
        {
            return Undefined.OutsideSeries;
        }

        var found = Array.BinarySearch(times, time);
        var before = Math.Max(found >= 0 ? found : ~found - 1, 0);
        while (before + 1 < times.Length && times[before + 1] <= time)
        {
            before++;
        }

        return before + 1 == times.Length || time <= times[before]
            ? values[before]
            : double.Lerp(values[before], values[before + 1], (time - times[before]) / (times[before + 1] - times[before]));
    }

    private static double SquaredError(double[] simulated, double[] observed) => simulated.Zip(observed, (one, other) => (one - other) * (one - other)).Sum();

    /// <summary>One less the distance from a perfect correlation, ratio of deviations and ratio of means.</summary>
    private static double KlingGupta(double[] simulated, double[] observed)
    {
        double[] ratios =
            [Correlation.Pearson(simulated, observed), simulated.PopulationStandardDeviation() / observed.PopulationStandardDeviation(), simulated.Average() / observed.Average()];
        return 1 - Math.Sqrt(ratios.Sum(ratio => (ratio - 1) * (ratio - 1)));
    }
}
