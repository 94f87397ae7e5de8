using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Analysis;

/// <summary>
/// A model of one output over a <see cref="SampledBox"/>. Its kernel is a sum: for each variable alone a parabola and some wiggles, or a level for
/// each label; any quadratic; and a Gaussian bump with a length for each variable. The weights are those of greatest likelihood, so what has no effect fades out.
/// </summary>
internal sealed class GaussianProcess
{
    private const int Steps = 45;
    private const int HighestDegree = 6;
    private const double LevelWeight = 10;
    private const double Jitter = 1e-8;

    // In natural logarithms of the weights.
    private const double FirstStep = 0.4;
    private const double LongestStep = 1.2;
    private const double Least = -13;
    private const double Most = 1.5;

    private readonly bool[] _isLabel;
    private readonly double[][] _sites;
    private readonly double _mean;
    private readonly double _deviation;

    // Those of the parabolas, of the wiggles, and of the variables within the bump. Last come those of the quadratic, the bump and noise.
    private readonly double[] _weights;
    private readonly double[] _coefficients;

    public GaussianProcess(bool[] isLabel, double[][] sites, double[] values)
    {
        (_isLabel, _sites, _mean) = (isLabel, sites, values.Sum(value => value / values.Length));
        _deviation = Math.Max(values.Max(value => Math.Abs(value - _mean)) / 2, double.Epsilon);
        _weights = [.. ((double[])[0.5, 0.01, 1.5]).SelectMany(weight => isLabel.Select(_ => weight / Count)), 0.1, 0.2, 0.003];
        _coefficients = new double[sites.Length];
        Fit(Array.ConvertAll(values, value => (value - _mean) / _deviation));
    }

    private int Count => _isLabel.Length;

    public double At(double[] features) => Around(features)(features);

    /// <summary>A predictor that is quick for features which differ from these in few places.</summary>
    public Func<double[], double> Around(double[] features)
    {
        var sums = new Sums[_sites.Length];
        for (var k = 0; k < Count; k++)
        {
            Add(sums, k, features[k], 1);
        }

        return other =>
        {
            var (own, prediction) = (sums.AsSpan().ToArray(), 0.0);
            foreach (var k in Enumerable.Range(0, Count).Where(k => other[k] != features[k]))
            {
                Add(own, k, features[k], -1);
                Add(own, k, other[k], 1);
            }

            for (var i = 0; i < own.Length; i++)
            {
                prediction += _coefficients[i] * (LevelWeight + own[i].Alone + (_weights[^3] * own[i].Dot * own[i].Dot) + (_weights[^2] * Math.Exp(-own[i].Gap)));
            }

            return _mean + (_deviation * prediction);
        };
    }

    private void Add(Sums[] sums, int k, double feature, int sign)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            var (parabola, wiggles, gap, dot) = Compare(k, _sites[i][k], feature);
            sums[i].Alone += sign * ((_weights[k] * parabola) + (_weights[Count + k] * wiggles));
            sums[i].Gap += sign * _weights[(2 * Count) + k] * gap;
            sums[i].Dot += sign * dot;
        }
    }

    /// <summary>The parabola and the wiggles are sums of products of Chebyshev's polynomials.</summary>
    private (double Parabola, double Wiggles, double Gap, double Dot) Compare(int k, double one, double other)
    {
        if (_isLabel[k])
        {
            return one == other ? (1, 0, 0, 0) : (0, 0, 1, 0);
        }

        var (a, beforeA, b, beforeB) = ((2 * one * one) - 1, one, (2 * other * other) - 1, other);
        var (parabola, wiggles) = ((one * other) + (a * b), 0.0);
        for (var degree = 3; degree <= HighestDegree; degree++)
        {
            (a, beforeA, b, beforeB) = ((2 * one * a) - beforeA, a, (2 * other * b) - beforeB, b);
            wiggles += a * b;
        }

        return (parabola, wiggles, (one - other) * (one - other), one * other / Count);
    }

    /// <summary>For each weight but the last two, its term for every pair of sites, row by row from the diagonal on.</summary>
    private double[][] Terms()
    {
        var terms = Array.ConvertAll(_weights[..^2], _ => new double[_sites.Length * (_sites.Length + 1) / 2]);
        for (var k = 0; k < Count; k++)
        {
            for (int i = 0, pair = 0; i < _sites.Length; i++)
            {
                for (var j = i; j < _sites.Length; j++, pair++)
                {
                    (terms[k][pair], terms[Count + k][pair], terms[(2 * Count) + k][pair], var dot) = Compare(k, _sites[i][k], _sites[j][k]);
                    terms[^1][pair] += dot;
                }
            }
        }

        terms[^1] = Array.ConvertAll(terms[^1], dot => dot * dot);
        return terms;
    }

    /// <summary>Resilient propagation: each weight's step grows while its slope keeps its sign. The likeliest fit on the way is kept.</summary>
    private void Fit(double[] targets)
    {
        var (terms, steps, likeliest, kept) = (Terms(), new double[_weights.Length], double.NegativeInfinity, _weights.AsSpan().ToArray());
        for (var step = 0; step < Steps && Solve(terms, targets) is var (likelihood, coefficients, slopes); step++)
        {
            if (likelihood > likeliest)
            {
                (likeliest, kept) = (likelihood, _weights.AsSpan().ToArray());
                coefficients.AsSpan(0, targets.Length).CopyTo(_coefficients);
            }

            for (var w = 0; w < _weights.Length; w++)
            {
                var length = steps[w] == 0 ? FirstStep : Math.Min(LongestStep, Math.Abs(steps[w]) * (steps[w] * slopes[w] > 0 ? 1.25 : 0.5));
                steps[w] = Math.CopySign(length, slopes[w]);
                _weights[w] = Math.Exp(Math.Clamp(Math.Log(_weights[w]) + steps[w], Least, Most));
            }
        }

        kept.CopyTo(_weights, 0);
    }

    /// <summary>The log-likelihood, α = K⁻¹·y, and for each weight the trace of (α·αᵀ − K⁻¹)·∂K. Null if K can't be inverted.</summary>
    private (double Likelihood, double[] Coefficients, double[] Slopes)? Solve(double[][] terms, double[] targets)
    {
        var (kernel, bump, row) = (new double[terms[0].Length], new double[terms[0].Length], new double[Rows.Padded(targets.Length)]);
        for (var w = 0; w < terms.Length; w++)
        {
            Rows.Add(IsInBump(w) ? -_weights[w] : _weights[w], terms[w], IsInBump(w) ? bump : kernel);
        }

        bump = Array.ConvertAll(bump, Math.Exp);
        using var inverse = new CholeskyInverse(targets.Length);
        for (int i = 0, pair = 0; i < targets.Length; i++)
        {
            for (var j = i; j < targets.Length; j++, pair++)
            {
                row[j] = LevelWeight + kernel[pair] + (_weights[^2] * bump[pair]) + (i == j ? _weights[^1] + Jitter : 0);
            }

            if (!inverse.TryAddRow(i, row))
            {
                return null;
            }
        }

        var whitened = inverse.Whiten(targets);
        var (coefficients, surprise, ofNoise) = (inverse.Solve(whitened), kernel, 0.0);
        for (int i = 0, pair = 0; i < targets.Length; i++)
        {
            inverse.InverseRow(i, row);
            ofNoise += (coefficients[i] * coefficients[i]) - row[i];
            for (var j = i; j < targets.Length; j++, pair++)
            {
                surprise[pair] = (i == j ? 1 : 2) * ((coefficients[i] * coefficients[j]) - row[j]);
                bump[pair] *= surprise[pair];
            }
        }

        double[] slopes = [.. terms.Select((term, w) => IsInBump(w) ? -VectorSums.Dot(term, bump) : VectorSums.Dot(term, surprise)), bump.Sum(), ofNoise];
        return (-VectorSums.Dot(whitened, whitened) - inverse.LogDeterminant, coefficients, slopes);
    }

    private bool IsInBump(int weight) => weight / Count == 2;

    /// <summary>The three sums over the variables that the kernel is made of.</summary>
    private record struct Sums(double Alone, double Dot, double Gap);
}
