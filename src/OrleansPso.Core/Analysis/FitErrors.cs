using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Analysis;

/// <summary>How well the data pin a fit's parameters down, by the covariance s²·(JᵀJ)⁻¹ at the best. That takes the residuals for independent and equally scattered.</summary>
/// <param name="StandardErrors">Null for a parameter that the data leave wholly open.</param>
/// <param name="Correlations">Between the errors of each two parameters.</param>
/// <param name="Warnings">Sentences for the user.</param>
internal sealed record FitErrors(Dictionary<string, double?> StandardErrors, Dictionary<string, Dictionary<string, double>> Correlations, List<string> Warnings)
{
    // By how much the other parameters inflate a parameter's variance: from here on it is entangled with them, tied to them, or open.
    private const double Entangled = 20;
    private const double Tied = 1e7;
    private const double Open = 1e12;

    private const double Strong = 0.9;

    // Of the ranges, and of the sum of squares.
    private const double NoticeableStep = 1e-4;
    private const double NoticeableGain = 0.05;

    /// <param name="evidence">The run.</param>
    /// <param name="jacobian">Over the whole range of each parameter.</param>
    /// <param name="residuals">At the best.</param>
    /// <param name="count">How many those stand for, which is more than there are parameters.</param>
    /// <param name="names">For the parameters.</param>
    public static FitErrors Of(Evidence evidence, Matrix<double> jacobian, double[] residuals, int count, Vocabulary names)
    {
        var (parameters, sizes) = (evidence.Residuals.Parameters, jacobian.ColumnNorms(2));
        var isIdle = sizes.Select(size => size <= 1e-9 * sizes.Maximum()).ToArray();
        var scaled = jacobian.MapIndexed((_, k, slope) => isIdle[k] ? 0 : slope / sizes[k]);
        var (values, vectors) = Eigensystem.Of(scaled.TransposeThisAndMultiply(scaled).ToColumnMajorArray(), parameters.Length);
        var axes = Matrix<double>.Build.Dense(parameters.Length, parameters.Length, vectors);

        // A direction without any effect gets a huge variance, which leaves each parameter with a share in it open.
        var inflation = axes * Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(values, value => 1 / Math.Max(value, 0.01 / Open))) * axes.Transpose();
        var scatter = Math.Sqrt(evidence.Best.Fitness.Value / (count - parameters.Length));
        double[] shares = [.. parameters.Select((_, k) => scatter * Math.Sqrt(inflation[k, k]) / sizes[k])];
        var all = Enumerable.Range(0, parameters.Length).ToList();
        var errors = new FitErrors(
            all.ToDictionary(Name, k => inflation[k, k] < Open && double.IsFinite(ErrorOf(k)) ? ErrorOf(k) : (double?)null),
            all.ToDictionary(Name, k => all.ToDictionary(Name, other => Correlation(k, other))),
            [.. all.Where(k => isIdle[k]).Select(k => $"The data say nothing about {Name(k)}: no residual changes with it.")]);
        var doubtful = all.FindAll(k => !isIdle[k] && (inflation[k, k] > Tied || (inflation[k, k] > Entangled && ErrorOf(k) > Math.Abs(evidence.Best.Point[parameters[k]]) / 2 && shares[k] > 0.1)));
        foreach (var group in doubtful.Select(k => string.Join(", ", all.Where(other => Math.Abs(Correlation(k, other)) >= Math.Min(Strong, Partner(k))).Select(Name))).Distinct())
        {
            errors.Warnings.Add($"The data can't tell these parameters apart: {group}. A change in one is made up for by the others, so fix one of them or add data.");
        }

        var gradient = scaled.TransposeThisAndMultiply(Vector<double>.Build.Dense(residuals));
        var step = inflation * gradient;
        if (doubtful.Count == 0 && step * gradient > NoticeableGain * evidence.Best.Fitness.Value && all.Exists(k => Math.Abs(step[k]) > NoticeableStep * sizes[k]))
        {
            errors.Warnings.Add("The best point is not the least-squares optimum, so its standard errors may mislead. A bound or a constraint holds it back, or the run needs more evaluations.");
        }

        return errors;

        string Name(int k) => names.Columns[parameters[k]];

        double Correlation(int k, int other) => Math.Clamp(inflation[k, other] / Math.Sqrt(inflation[k, k] * inflation[other, other]), -1, 1);

        double Partner(int k) => all.Where(other => other != k).Max(other => Math.Abs(Correlation(k, other)));

        // On a log scale, a coordinate's error is a share of the value.
        double ErrorOf(int k) => evidence.Setup.Space.VariableAt(parameters[k]).Scale is var scale && scale.IsLogarithmic
            ? shares[k] * Math.Log(scale.Max / scale.Min) * evidence.Best.Point[parameters[k]]
            : shares[k] * (scale.Max - scale.Min);
    }
}
