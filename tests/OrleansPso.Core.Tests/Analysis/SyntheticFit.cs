using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace OrleansPso.Core.Tests;

/// <summary>A curve with known parameters, measured with noise and fitted with a noisy simulator.</summary>
internal sealed record SyntheticFit(Variable[] Variables, double[] Truth, Func<double[], double, double> Curve)
{
    public const double DataNoise = 0.1;

    private static readonly double[] Times = [.. Enumerable.Range(1, 30).Select(i => i / 10.0)];

    public static SyntheticFit Line { get; } = new([Variable.Real("level", -5, 5), Variable.Real("slope", -5, 5)], [1, 2], (b, t) => b[0] + (b[1] * t));

    public static SyntheticFit Waves { get; } = new(
        [.. "abcde".Select(name => Variable.Real($"{name}", -3, 3))],
        [1, -0.5, 2, 0.7, -1],
        (b, t) => b[0] + (b[1] * t) + (b[2] * Math.Sin(3 * t)) + (b[3] * Math.Cos(3 * t)) + (b[4] * Math.Sin(7 * t)));

    public static SyntheticFit Decay { get; } = new([Variable.Real("size", 1, 10), Variable.Log("rate", 0.1, 10)], [4, 1.3], (b, t) => b[0] * Math.Exp(-b[1] * t));

    public static SyntheticFit DecayToLevel { get; } = new([.. Decay.Variables, Variable.Real("level", -2, 2)], [4, 1.3, 0.5], (b, t) => Decay.Curve(b, t) + b[2]);

    public static SyntheticFit LineAndUnused { get; } = new([.. Line.Variables, Variable.Real("unused", 0, 1)], [1, 2, 0.5], Line.Curve);

    public static SyntheticFit DecayAndUnused { get; } = new([.. Decay.Variables, Variable.Real("unused", 0, 1)], [4, 1.3, 0.5], Decay.Curve);

    public static SyntheticFit Product { get; } = new([Variable.Real("a", 0.5, 4), Variable.Real("b", 0.5, 4)], [1, 2], (b, t) => b[0] * b[1] * t);

    /// <summary>The standard deviation that the simulator adds to each residual.</summary>
    public double Noise { get; init; } = DataNoise;

    /// <summary>The correlation between the simulator's noise in neighboring residuals.</summary>
    public double Memory { get; init; }

    /// <summary>Whether that noise is in proportion to the curve.</summary>
    public bool IsRelative { get; init; }

    /// <summary>σ·√(JᵀJ)⁻¹ at the truth, for the parameters before any unused one.</summary>
    public double[] ClosedForm()
    {
        var used = Variables.Count(variable => variable.Name != "unused");
        var jacobian = Matrix<double>.Build.Dense(Times.Length, used, (i, k) =>
            (Curve([.. Truth.Select((value, d) => d == k ? value + 1e-6 : value)], Times[i]) - Curve(Truth, Times[i])) / 1e-6);
        return [.. DataNoise * jacobian.TransposeThisAndMultiply(jacobian).Inverse().Diagonal().PointwiseSqrt()];
    }

    /// <summary>Each seed has its own data.</summary>
    public (double[] Answer, Explanation Explanation) Run(int seed, int budget, Method method = Method.Guided)
    {
        var random = new MersenneTwister(seed, threadSafe: false);
        var data = Array.ConvertAll(Times, t => Curve(Truth, t) + Normal.Sample(random, 0, DataNoise));
        var options = new OptimizerOptions { Seed = seed, Noisy = true, Residuals = Times.Length, KeepHistory = true, Swarm = new() { Method = method }, Stop = new() { Evaluations = budget } };
        var optimizer = new Optimizer(Variables, options);
        var status = optimizer.RunResiduals((point, residuals, _) =>
        {
            var parameters = point.ToArray();
            var draw = Normal.Sample(random, 0, Noise);
            foreach (var (i, t) in Times.Index())
            {
                var mean = Curve(parameters, t);
                draw = (Memory * draw) + (Math.Sqrt(1 - (Memory * Memory)) * Normal.Sample(random, 0, Noise));
                residuals[i] = mean + (IsRelative ? mean * draw : draw) - data[i];
            }
        });
        return ([.. status.Best!.Point], optimizer.Explain());
    }
}
