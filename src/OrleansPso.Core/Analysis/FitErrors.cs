using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Analysis;

/// <summary>
/// How well the data pin a fit's parameters down, by the covariance s²·(JᵀJ)⁻¹.
/// That takes the residuals for independent and equally scattered. Under noise, the errors also count how far the answer is from the optimum.
/// </summary>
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
    /// <param name="fit">Its residuals near the best.</param>
    /// <param name="count">How many residuals there are, which is more than there are parameters.</param>
    /// <param name="names">For the parameters.</param>
    public static FitErrors Of(Evidence evidence, Linearization fit, int count, Vocabulary names)
    {
        var parameters = evidence.Residuals.Parameters;
        var (values, vectors) = Eigensystem.Of(fit.Normal.ToColumnMajorArray(), parameters.Length);
        var axes = Matrix<double>.Build.Dense(parameters.Length, parameters.Length, vectors);

        // A direction without any effect gets a huge variance, which leaves each parameter with a share in it open.
        var inflation = axes * Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(values, value => 1 / Math.Max(value, 0.01 / Open))) * axes.Transpose();
        var scatter = Math.Sqrt(fit.Squares / (count - parameters.Length));
        double[] shares = [.. parameters.Select((_, k) => scatter * Math.Sqrt(inflation[k, k]) / fit.Effects[k])];
        var all = Enumerable.Range(0, parameters.Length).ToList();
        var errors = new FitErrors(
            all.ToDictionary(Name, StandardError),
            all.ToDictionary(Name, k => all.ToDictionary(Name, other => Correlation(k, other))),
            [.. all.Where(IsIdle).Select(IdleWarning)]);
        var doubtful = all.FindAll(IsDoubtful);
        foreach (var group in doubtful.Select(k => string.Join(", ", all.Where(other => Math.Abs(Correlation(k, other)) >= Math.Min(Strong, Partner(k))).Select(Name))).Distinct())
        {
            errors.Warnings.Add($"The data can't tell these parameters apart: {group}. A change in one is made up for by the others, so fix one of them or add data.");
        }

        var step = inflation * fit.Gradient;
        var isOffOptimum = step * fit.Gradient > NoticeableGain * fit.Squares && all.Exists(k => Math.Abs(step[k]) > NoticeableStep * fit.Effects[k]);
        if (doubtful.Count == 0 && isOffOptimum)
        {
            errors.Warnings.Add("The best point is not the least-squares optimum, so its standard errors may mislead. A bound or a constraint holds it back, or the run needs more evaluations.");
        }

        var distant = all.FindAll(k => !IsIdle(k) && fit.Distances[k] > shares[k]);
        if (distant.Count > 0)
        {
            errors.Warnings.Add($"The standard errors of {string.Join(", ", distant.Select(Name))} come less from the data than from how far the answer may be from the least-squares optimum. "
                + "More evaluations would shrink them, unless a bound or a constraint holds the answer back.");
        }

        return errors;

        string Name(int k) => names.Columns[parameters[k]];

        double Correlation(int k, int other) => Math.Clamp(inflation[k, other] / Math.Sqrt(inflation[k, k] * inflation[other, other]), -1, 1);

        double Partner(int k) => all.Where(other => other != k).Max(other => Math.Abs(Correlation(k, other)));

        bool IsIdle(int k) => fit.Effects[k] == 0;

        string IdleWarning(int k) => fit.MayHideEffects
            ? $"No effect of {Name(k)} on the residuals shows above the noise, so the data say little or nothing about it."
            : $"The data say nothing about {Name(k)}: no residual changes with it.";

        bool IsDoubtful(int k)
        {
            var isVague = InUnits(k, shares[k]) > Math.Abs(evidence.Best.Point[parameters[k]]) / 2 && shares[k] > 0.1;
            return !IsIdle(k) && (inflation[k, k] > Tied || (inflation[k, k] > Entangled && isVague));
        }

        double? StandardError(int k)
        {
            var error = InUnits(k, double.Hypot(shares[k], fit.Distances[k]));
            return inflation[k, k] < Open && double.IsFinite(error) ? error : null;
        }

        // On a log scale, a coordinate's error is a share of the value.
        double InUnits(int k, double share) => evidence.Setup.Space.VariableAt(parameters[k]).Scale is var scale && scale.IsLogarithmic
            ? share * Math.Log(scale.Max / scale.Min) * evidence.Best.Point[parameters[k]]
            : share * (scale.Max - scale.Min);
    }
}
