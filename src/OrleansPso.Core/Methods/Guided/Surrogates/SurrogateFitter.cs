using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>Fits one surrogate after another. Each fit moves the kernel's weights and the value scale one step toward greater likelihood.</summary>
internal sealed class SurrogateFitter(int constraintCount, bool scalesValues)
{
    // A value this many units above the least is a penalty or a cliff, and would swamp the differences that matter.
    private const double OutlierRise = 1e4;

    // A quadratic errs more the further out a site is, so a site's noise grows with its remoteness plus this.
    private const double CentralNoise = 0.3;
    private const double RoundingNoise = 1e-13;

    private KernelWeights _weights = KernelWeights.Initial;
    private BoxCoxTransform _scale = BoxCoxTransform.Linear;

    /// <summary>Null if the equations can't be solved. The results have values, and the nearest to the frame's centre comes first.</summary>
    public Surrogate? Fit(SearchDistribution frame, IReadOnlyList<Observation> nearest)
    {
        _scale = _scale.Spanning(nearest.Select(result => result.Fitness.Value));
        var results = nearest.Where(result => _scale.Rise(result.Fitness.Value) <= OutlierRise).ToArray();
        var kernel = new Kernel(frame, Array.ConvertAll(results, result => result.Position));
        using var inverse = new CholeskyInverse(results.Length);
        if (!TryFactor(kernel, inverse))
        {
            _weights = KernelWeights.Initial;
            return null;
        }

        var values = Array.ConvertAll(results, result => result.Fitness.Value);
        _scale = scalesValues ? _scale.Neighbors().MaxBy(scale => LogLikelihood(scale, values, inverse)) : _scale;
        List<Solution> solutions = [Solve(inverse, Array.ConvertAll(values, _scale.Apply))];
        var constraints = new ConstraintModel[constraintCount];
        for (var c = 0; c < constraints.Length; c++)
        {
            var residuals = Array.ConvertAll(results, result => result.Outcome.Constraints?[c] ?? 0);
            var unit = ConstraintModel.UnitFor(residuals);
            solutions.Add(Solve(inverse, Array.ConvertAll(residuals, residual => ConstraintModel.Compress(residual, unit))));
            constraints[c] = new ConstraintModel(unit, solutions[^1].Coefficients);
        }

        var surrogate = new Surrogate(kernel, _weights.Terms, solutions[0].Coefficients, constraints);
        ReviseWeights(kernel, inverse, solutions.FindAll(solution => double.IsNormal(solution.Variance)));
        return surrogate;
    }

    public void Write(BinaryWriter writer)
    {
        _weights.Write(writer);
        _scale.Write(writer);
    }

    public void Read(BinaryReader reader) => (_weights, _scale) = (KernelWeights.Read(reader), BoxCoxTransform.Read(reader));

    private static double NoiseAt(Kernel kernel, int site) => (kernel.Remoteness(site) + CentralNoise) * (kernel.Remoteness(site) + CentralNoise);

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

    private bool TryFactor(Kernel kernel, CholeskyInverse inverse)
    {
        var (terms, row) = (new double[kernel.Terms * kernel.Stride], new double[kernel.Stride]);
        for (var i = 0; i < kernel.Sites.Count; i++)
        {
            kernel.Compare(kernel.Sites[i], Rows.BlockOf(i), terms);
            kernel.Mix(_weights.Terms, terms, Rows.BlockOf(i), row);
            row[i] += (_weights.Noise * NoiseAt(kernel, i)) + (RoundingNoise * row[i]);
            if (!inverse.TryAddRow(i, row))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>For each term's matrix T, compares αᵀ·T·α with its expectation, the trace of K⁻¹·T. Symmetry halves the work.</summary>
    private void ReviseWeights(Kernel kernel, CholeskyInverse inverse, List<Solution> solutions)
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

        _weights = _weights.Revised(explained, expected);
    }

    /// <summary>α = K⁻¹·y for one output, and that output's most likely variance.</summary>
    private readonly record struct Solution(double[] Coefficients, double Variance);
}
