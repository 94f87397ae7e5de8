using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansPso.Benchmarks;

/// <summary>A nonlinear regression from the NIST Statistical Reference Datasets, with its certified parameters and residual.</summary>
internal sealed partial record NistProblem(Func<double[], double, double> Curve, double[] Certified, double[] CertifiedErrors, double CertifiedResidual, double[][] Observations)
{
    /// <summary>The curve of each data set, from its parameters b and a predictor x.</summary>
    public static Dictionary<string, Func<double[], double, double>> Curves { get; } = new()
    {
        ["BoxBOD"] = (b, x) => b[0] * (1 - Math.Exp(-b[1] * x)),
        ["Chwirut1"] = (b, x) => Math.Exp(-b[0] * x) / (b[1] + (b[2] * x)),
        ["ENSO"] = (b, x) => b[0] + Cycle(x / 12, b[1], b[2]) + Cycle(x / b[3], b[4], b[5]) + Cycle(x / b[6], b[7], b[8]),
        ["Eckerle4"] = (b, x) => b[0] / b[1] * Math.Exp(-0.5 * Math.Pow((x - b[2]) / b[1], 2)),
        ["Gauss2"] = (b, x) => (b[0] * Math.Exp(-b[1] * x)) + (b[2] * Math.Exp(-Math.Pow((x - b[3]) / b[4], 2))) + (b[5] * Math.Exp(-Math.Pow((x - b[6]) / b[7], 2))),
        ["Hahn1"] = CubicRatio,
        ["Lanczos3"] = (b, x) => (b[0] * Math.Exp(-b[1] * x)) + (b[2] * Math.Exp(-b[3] * x)) + (b[4] * Math.Exp(-b[5] * x)),
        ["MGH09"] = (b, x) => b[0] * x * (x + b[1]) / ((x * (x + b[2])) + b[3]),
        ["MGH17"] = (b, x) => b[0] + (b[1] * Math.Exp(-x * b[3])) + (b[2] * Math.Exp(-x * b[4])),
        ["Misra1a"] = (b, x) => b[0] * (1 - Math.Exp(-b[1] * x)),
        ["Rat43"] = (b, x) => b[0] / Math.Pow(1 + Math.Exp(b[1] - (b[2] * x)), 1 / b[3]),
        ["Thurber"] = CubicRatio,
    };

    public static NistProblem Read(string path)
    {
        var text = File.ReadAllText(path);
        var rows = text[text.LastIndexOf("Data:", StringComparison.Ordinal)..].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new(
            Curves[Path.GetFileNameWithoutExtension(path)],
            [.. ParameterLine().Matches(text).Select(match => Parse(match.Groups[1].Value))],
            [.. ParameterLine().Matches(text).Select(match => Parse(match.Groups[2].Value))],
            Parse(ResidualLine().Match(text).Groups[1].Value),
            [.. rows.Skip(1).Select(row => Array.ConvertAll(row.Split(' ', StringSplitOptions.RemoveEmptyEntries), Parse))]);
    }

    /// <summary>Each parameter from its certified value divided by u to that value times v, with u and v drawn from 1.2 to 4.</summary>
    public Variable[] Box(Random random) => [.. Certified.Select((value, i) =>
    {
        var (near, far) = (value / (1.2 + (2.8 * random.NextDouble())), value * (1.2 + (2.8 * random.NextDouble())));
        return Variable.Real($"b{i + 1}", Math.Min(near, far), Math.Max(near, far));
    })];

    /// <summary>Each observation is y, then x.</summary>
    public double[] Residuals(double[] parameters) => Array.ConvertAll(Observations, row => Curve(parameters, row[1]) - row[0]);

    private static double Cycle(double turns, double cosine, double sine) => (cosine * Math.Cos(2 * Math.PI * turns)) + (sine * Math.Sin(2 * Math.PI * turns));

    private static double CubicRatio(double[] b, double x) => (b[0] + (x * (b[1] + (x * (b[2] + (x * b[3])))))) / (1 + (x * (b[4] + (x * (b[5] + (x * b[6]))))));

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    // Two starting values come before the certified one and its standard error.
    [GeneratedRegex(@"^\s*b\d+ =\s+\S+\s+\S+\s+(\S+)\s+(\S+)", RegexOptions.Multiline)]
    private static partial Regex ParameterLine();

    [GeneratedRegex(@"Residual Sum of Squares:\s+(\S+)")]
    private static partial Regex ResidualLine();
}
