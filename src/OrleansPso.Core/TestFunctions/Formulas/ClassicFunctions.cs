using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.TestFunctions.Formulas;

/// <summary>The textbook test functions.</summary>
internal static class ClassicFunctions
{
    // The most that x·sin √|x| reaches on [−500, 500], at x = 420.9687….
    private const double SchwefelPeak = 418.9828872724338;

    public static double Sphere(ReadOnlySpan<double> x) => VectorSums.Dot(x, x);

    public static double Rosenbrock(ReadOnlySpan<double> x) => VectorSums.Valleys(x[..^1], x[1..]);

    public static double Rastrigin(ReadOnlySpan<double> x) => Sphere(x) + (10 * VectorSums.Ripples(x));

    // Arranged so that the origin gives exactly 0.
    public static double Ackley(ReadOnlySpan<double> x) =>
        (20 * (1 - Math.Exp(-0.2 * Math.Sqrt(Sphere(x) / x.Length)))) + (Math.E * (1 - Math.Exp(-VectorSums.Ripples(x) / x.Length)));

    public static double Griewank(ReadOnlySpan<double> x)
    {
        var product = 1.0;
        for (var i = 0; i < x.Length; i++)
        {
            product *= Math.Cos(x[i] / Math.Sqrt(i + 1));
        }

        return (Sphere(x) / 4000) + (1 - product);
    }

    public static double Schwefel(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        foreach (var value in x)
        {
            sum += SchwefelPeak - (value * Math.Sin(Math.Sqrt(Math.Abs(value))));
        }

        return sum;
    }

    public static double Peaks(ReadOnlySpan<double> point)
    {
        var (x, y) = (point[0], point[1]);
        return (3 * (1 - x) * (1 - x) * Bell(x, y + 1))
            - (10 * ((x / 5) - (x * x * x) - (y * y * y * y * y)) * Bell(x, y))
            - (Bell(x + 1, y) / 3);

        static double Bell(double u, double v) => Math.Exp(-(u * u) - (v * v));
    }
}
