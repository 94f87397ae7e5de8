using OrleansPso.Core.Numerics;
using OrleansPso.Core.TestFunctions.Formulas;

namespace OrleansPso.Core.TestFunctions.Bbob;

/// <summary>BBOB's functions before any shift, rotation or distortion. Each has 0 as its least value.</summary>
internal static class BbobShapes
{
    private const int WeierstrassTerms = 12;
    private const int KatsuuraTerms = 32;

    public static Func<ReadOnlySpan<double>, double> Ellipsoid(double[] weights) => z =>
    {
        var sum = 0.0;
        for (var i = 0; i < z.Length; i++)
        {
            sum += weights[i] * z[i] * z[i];
        }

        return sum;
    };

    /// <summary>Falls toward the corner of [−5, 5] that has the given signs, and is flat beyond it.</summary>
    public static Func<ReadOnlySpan<double>, double> Slope(double[] signs, double[] weights) => x =>
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += weights[i] * Math.Max(0, 5 - (signs[i] * x[i]));
        }

        return sum;
    };

    public static Func<ReadOnlySpan<double>, double> AttractiveSector(double[] signs) => z =>
    {
        var sum = 0.0;
        for (var i = 0; i < z.Length; i++)
        {
            sum += (z[i] * signs[i] > 0 ? 1e4 : 1) * z[i] * z[i];
        }

        return Math.Pow(BbobTransforms.Oscillate(sum), 0.9);
    };

    public static double Discus(ReadOnlySpan<double> z) => (1e6 * z[0] * z[0]) + ClassicFunctions.Sphere(z[1..]);

    public static double BentCigar(ReadOnlySpan<double> z) => (z[0] * z[0]) + (1e6 * ClassicFunctions.Sphere(z[1..]));

    public static double SharpRidge(ReadOnlySpan<double> z) => (z[0] * z[0]) + (100 * Math.Sqrt(ClassicFunctions.Sphere(z[1..])));

    public static double DifferentPowers(ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        for (var i = 0; i < z.Length; i++)
        {
            sum += Math.Pow(Math.Abs(z[i]), 2 + (4.0 * i / (z.Length - 1)));
        }

        return Math.Sqrt(sum);
    }

    // Since 3^k is odd, cos 2π·3^k·(z + ½) − cos π·3^k = 1 − cos 2π·3^k·z.
    public static double Weierstrass(Span<double> z)
    {
        var (sum, amplitude) = (0.0, 1.0);
        for (var k = 0; k < WeierstrassTerms; k++, amplitude /= 2)
        {
            sum += amplitude * VectorSums.Ripples(z);
            foreach (ref var value in z)
            {
                value *= 3;
            }
        }

        var mean = sum / z.Length;
        return 10 * mean * mean * mean;
    }

    public static double Schaffer(ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        for (var i = 1; i < z.Length; i++)
        {
            var radius = Math.Sqrt((z[i - 1] * z[i - 1]) + (z[i] * z[i]));
            var wave = Math.Sin(50 * Math.Pow(radius, 0.2));
            sum += Math.Sqrt(radius) * (1 + (wave * wave));
        }

        var mean = sum / (z.Length - 1);
        return mean * mean;
    }

    public static double GriewankRosenbrock(ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        for (var i = 1; i < z.Length; i++)
        {
            var valley = ClassicFunctions.Rosenbrock(z.Slice(i - 1, 2));
            sum += (valley / 4000) + (1 - Math.Cos(valley));
        }

        return 10 * sum / (z.Length - 1);
    }

    public static double Schwefel(ReadOnlySpan<double> z) => ((ClassicFunctions.Schwefel(z) / z.Length) + Overshoot(z, 500)) / 100;

    public static double Katsuura(ReadOnlySpan<double> z)
    {
        // Summed as logarithms, since the product overflows in many dimensions.
        var logProduct = 0.0;
        for (var i = 0; i < z.Length; i++)
        {
            var (roughness, scale) = (0.0, 2.0);
            for (var j = 0; j < KatsuuraTerms; j++, scale *= 2)
            {
                roughness += Math.Abs((scale * z[i]) - Math.Round(scale * z[i])) / scale;
            }

            logProduct += Math.Log(1 + ((i + 1) * roughness));
        }

        return 10.0 / z.Length / z.Length * (Math.Exp(10 / Math.Pow(z.Length, 1.2) * logProduct) - 1);
    }

    /// <summary>The squared distance from the cube that reaches <paramref name="bound"/> along each axis.</summary>
    public static double Overshoot(ReadOnlySpan<double> x, double bound)
    {
        var sum = 0.0;
        foreach (var value in x)
        {
            var excess = Math.Max(0, Math.Abs(value) - bound);
            sum += excess * excess;
        }

        return sum;
    }
}
