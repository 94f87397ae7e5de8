using System.Globalization;
using System.Text.RegularExpressions;
using OrleansPso.Core.Space;

namespace OrleansPso.Benchmarks;

/// <summary>A nonlinear regression from the NIST Statistical Reference Datasets, with its certified parameters and residual.</summary>
internal sealed partial record NistProblem(Func<double[], double, double> Curve, double[] Certified, double CertifiedResidual, double[][] Observations)
{
    /// <summary>The curve of each data set, from its parameters b and a predictor x.</summary>
    public static Dictionary<string, Func<double[], double, double>> Curves { get; } = new()
    {
        ["BoxBOD"] = (b, x) => b[0] * (1 - Math.Exp(-b[1] * x)),
        ["Eckerle4"] = (b, x) => b[0] / b[1] * Math.Exp(-0.5 * Math.Pow((x - b[2]) / b[1], 2)),
        ["Rat43"] = (b, x) => b[0] / Math.Pow(1 + Math.Exp(b[1] - (b[2] * x)), 1 / b[3]),
        ["Thurber"] = (b, x) => (b[0] + (x * (b[1] + (x * (b[2] + (x * b[3])))))) / (1 + (x * (b[4] + (x * (b[5] + (x * b[6])))))),
    };

    /// <summary>From a tenth of each certified value to ten times it.</summary>
    public SearchSpace Space => new([.. Certified.Select((value, i) => Variable.Real($"b{i + 1}", value / 10, value * 10))]);

    public static NistProblem Read(string path)
    {
        var text = File.ReadAllText(path);
        var rows = text[text.LastIndexOf("Data:", StringComparison.Ordinal)..].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new(
            Curves[Path.GetFileNameWithoutExtension(path)],
            [.. ParameterLine().Matches(text).Select(match => Parse(match.Groups[1].Value))],
            Parse(ResidualLine().Match(text).Groups[1].Value),
            [.. rows.Skip(1).Select(row => Array.ConvertAll(row.Split(' ', StringSplitOptions.RemoveEmptyEntries), Parse))]);
    }

    /// <summary>The sum of squares. Each observation is y, then x.</summary>
    public double Residual(double[] parameters) => Observations.Sum(row => Math.Pow(row[0] - Curve(parameters, row[1]), 2));

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    // Two starting values come before the certified one.
    [GeneratedRegex(@"^\s*b\d+ =\s+\S+\s+\S+\s+(\S+)", RegexOptions.Multiline)]
    private static partial Regex ParameterLine();

    [GeneratedRegex(@"Residual Sum of Squares:\s+(\S+)")]
    private static partial Regex ResidualLine();
}
