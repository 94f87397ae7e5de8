using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>Fits one surrogate after another. Each fit moves the kernel's weights and the value scale one step toward greater likelihood.</summary>
internal sealed class SurrogateFitter(SurrogateStyle style, int constraintCount, bool scalesValues)
{
    // A value this many units above the least is a penalty or a cliff, and would swamp the differences that matter.
    private const double OutlierRise = 1e4;

    private const double RoundingNoise = 1e-13;

    // Each set of weights costs a factorization, so further constraints share theirs.
    private const int MostConstraintWeights = 16;

    // With fewer sites for each dimension, any transform fits.
    private const int SitesToChooseScale = 6;

    private readonly KernelWeights[] _weights = [.. Enumerable.Repeat(style.Weights, 1 + Math.Min(constraintCount, MostConstraintWeights))];
    private BoxCoxTransform _scale = BoxCoxTransform.Linear;

    // During a fit: how many evaluations each site is the mean of.
    private int[] _draws = [];

    /// <summary>Null if the equations can't be solved. The results have values, and the nearest to the frame's centre comes first.</summary>
    public Surrogate? Fit(SearchDistribution frame, IReadOnlyList<Observation> nearest)
    {
        _scale = _scale.Spanning(nearest.Select(result => result.Fitness.Value));
        var results = nearest.Where(result => _scale.Rise(result.Fitness.Value) <= OutlierRise).ToArray();
        if (results.Length == 0)
        {
            return null;
        }

        var kernel = new Kernel(frame, Array.ConvertAll(results, result => result.Position));
        _draws = Array.ConvertAll(results, result => 1 + result.Outcome.Repeats);
        using var inverse = new CholeskyInverse(results.Length);
        if (!TryFactor(kernel, inverse, ref _weights[0]))
        {
            return null;
        }

        var values = Array.ConvertAll(results, result => result.Fitness.Value);
        if (scalesValues && values.Length > Math.Min(SitesToChooseScale * frame.Rank, Archive.MostSites / 2))
        {
            _scale = _scale.Neighbors().MaxBy(scale => LogLikelihood(scale, values, inverse) - (style.PowerPenalty * frame.Rank * Math.Abs(scale.Power - 1)));
        }

        var objective = FitAll(kernel, inverse, [Array.ConvertAll(values, _scale.Apply)], ref _weights[0])[0];
        return FitConstraints(kernel, results) is { } constraints ? new Surrogate(kernel, _scale, objective, constraints) : null;
    }

    public void Write(BinaryWriter writer)
    {
        Array.ForEach(_weights, weights => weights.Write(writer));
        _scale.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        foreach (ref var weights in _weights.AsSpan())
        {
            weights = KernelWeights.Read(reader);
        }

        _scale = BoxCoxTransform.Read(reader);
    }

    private static Solution Solve(CholeskyInverse inverse, double[] targets)
    {
        var whitened = inverse.Whiten(targets);
        return new(inverse.Solve(whitened), VectorSums.Dot(whitened, whitened) / targets.Length);
    }

    private static double LogLikelihood(BoxCoxTransform scale, double[] values, CholeskyInverse inverse)
    {
        var whitened = inverse.Whiten(Array.ConvertAll(values, scale.Apply));
        return values.Sum(scale.LogSlope) - (values.Length * Math.Log(VectorSums.Dot(whitened, whitened)) / 2);
    }

    private double NoiseAt(Kernel kernel, int site) => Math.Pow(kernel.Remoteness(site) + style.CentralNoise, style.NoisePower) / _draws[site];

    /// <summary>Each has weights of its own, as far as there are any, so that a linear one is fitted exactly whatever the others are like.</summary>
    private ConstraintModel[]? FitConstraints(Kernel kernel, Observation[] results)
    {
        var models = new ConstraintModel[constraintCount];
        foreach (var group in Enumerable.Range(0, constraintCount).GroupBy(c => 1 + (c % (_weights.Length - 1))))
        {
            using var inverse = new CholeskyInverse(results.Length);
            if (!TryFactor(kernel, inverse, ref _weights[group.Key]))
            {
                return null;
            }

            var excesses = group.Select(c => Array.ConvertAll(results, result => result.Outcome.ConstraintAt(c) ?? 0)).ToArray();
            var units = Array.ConvertAll(excesses, ConstraintModel.UnitFor);
            double[][] targets = [.. excesses.Zip(units, (each, unit) => Array.ConvertAll(each, excess => ConstraintModel.Compress(excess, unit)))];
            foreach (var (c, unit, fit) in group.Zip(units, FitAll(kernel, inverse, targets, ref _weights[group.Key])))
            {
                models[c] = new ConstraintModel(unit, fit);
            }
        }

        return models;
    }

    /// <summary>Fits outputs that share their weights, and revises those.</summary>
    private KernelFit[] FitAll(Kernel kernel, CholeskyInverse inverse, double[][] targets, ref KernelWeights weights)
    {
        var (terms, noise, solutions) = (weights.Terms, weights.Noise, Array.ConvertAll(targets, each => Solve(inverse, each)));
        weights = Revised(weights, kernel, inverse, [.. solutions.Where(solution => double.IsNormal(solution.Variance))]);
        return Array.ConvertAll(solutions, solution => new KernelFit(terms, solution.Coefficients) { Noise = Math.Sqrt(noise * solution.Variance) });
    }

    /// <summary>Weights that lead to no solution begin again.</summary>
    private bool TryFactor(Kernel kernel, CholeskyInverse inverse, ref KernelWeights weights)
    {
        var (terms, row) = (new double[kernel.Terms * kernel.Stride], new double[kernel.Stride]);
        for (var i = 0; i < kernel.Sites.Count; i++)
        {
            kernel.Compare(kernel.Sites[i], Rows.BlockOf(i), terms);
            kernel.Mix(weights.Terms, terms, Rows.BlockOf(i), row);
            row[i] += (weights.Noise * NoiseAt(kernel, i)) + (RoundingNoise * row[i]);
            if (!inverse.TryAddRow(i, row))
            {
                weights = style.Weights;
                return false;
            }
        }

        return true;
    }

    /// <summary>For each term's matrix T, compares αᵀ·T·α with its expectation, the trace of K⁻¹·T. Symmetry halves the work.</summary>
    private KernelWeights Revised(KernelWeights weights, Kernel kernel, CholeskyInverse inverse, List<Solution> solutions)
    {
        var (explained, expected) = (new double[kernel.Terms + 1], new double[kernel.Terms + 1]);
        var (terms, observed, prior) = (new double[kernel.Terms * kernel.Stride], new double[kernel.Stride], new double[kernel.Stride]);
        for (var i = 0; i < kernel.Sites.Count; i++)
        {
            kernel.Compare(kernel.Sites[i], Rows.BlockOf(i), terms);
            inverse.InverseRow(i, prior);
            Array.Clear(observed);
            foreach (var (coefficients, variance) in solutions)
            {
                Rows.Add(coefficients[i] / variance / solutions.Count, coefficients.AsSpan(i), observed.AsSpan(i));
            }

            explained[^1] += observed[i] * NoiseAt(kernel, i);
            expected[^1] += prior[i] * NoiseAt(kernel, i);
            (observed[i], prior[i]) = (observed[i] / 2, prior[i] / 2);
            for (var k = 0; k < kernel.Terms; k++)
            {
                var term = terms.AsSpan((k * kernel.Stride) + i, kernel.Sites.Count - i);
                explained[k] += VectorSums.Dot(term, observed.AsSpan(i));
                expected[k] += VectorSums.Dot(term, prior.AsSpan(i));
            }
        }

        return weights.Revised(explained, expected, style.LeastQuadraticShare);
    }

    /// <summary>α = K⁻¹·y for one output, and that output's most likely variance.</summary>
    private readonly record struct Solution(double[] Coefficients, double Variance);
}
