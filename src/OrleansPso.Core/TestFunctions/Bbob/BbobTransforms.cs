using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.TestFunctions.Bbob;

/// <summary>Changes a vector in place.</summary>
internal delegate void BbobTransform(Span<double> z);

/// <summary>The steps by which BBOB turns a point into the argument of a simple function, for one number of dimensions.</summary>
internal sealed class BbobTransforms(int dimensions)
{
    /// <summary>A rotation holds D² numbers and takes D³ steps to make.</summary>
    public const int MaxRotatedDimensions = 2000;

    /// <summary>The longest vector that is copied to the stack.</summary>
    public const int StackLimit = 1024;

    /// <summary>T_osz: small, smooth irregularities.</summary>
    public static double Oscillate(double x)
    {
        if (x == 0)
        {
            return 0;
        }

        var log = Math.Log(Math.Abs(x));
        var (first, second) = x > 0 ? (10, 7.9) : (5.5, 3.1);
        return x * Math.Exp(0.049 * (Math.Sin(first * log) + Math.Sin(second * log)));
    }

    public static void Oscillate(Span<double> z)
    {
        foreach (ref var value in z)
        {
            value = Oscillate(value);
        }
    }

    public static BbobTransform Subtract(double[] origin) => z =>
    {
        for (var i = 0; i < z.Length; i++)
        {
            z[i] -= origin[i];
        }
    };

    public static BbobTransform Multiply(double[] factors) => z =>
    {
        for (var i = 0; i < z.Length; i++)
        {
            z[i] *= factors[i];
        }
    };

    public static BbobTransform Affine(double factor, double offset) => z =>
    {
        foreach (ref var value in z)
        {
            value = (factor * value) + offset;
        }
    };

    /// <summary>T_asy: bends the positive side of each axis, and later axes more.</summary>
    public static BbobTransform Asymmetric(double beta) => z =>
    {
        for (var i = 0; i < z.Length; i++)
        {
            if (z[i] > 0)
            {
                z[i] = Math.Pow(z[i], 1 + (beta * i / (z.Length - 1) * Math.Sqrt(z[i])));
            }
        }
    };

    /// <summary>A geometric series from 1 to <paramref name="last"/>, one term a dimension.</summary>
    public double[] Ramp(double last) => [.. Enumerable.Range(0, dimensions).Select(i => Math.Pow(last, i / (dimensions - 1.0)))];

    /// <summary>Λ: stretches the axes so that a sphere gets this condition number.</summary>
    public BbobTransform Stretch(double condition) => Multiply(Ramp(Math.Sqrt(condition)));

    public BbobTransform Rotation(long seed)
    {
        if (dimensions > MaxRotatedDimensions)
        {
            throw new ArgumentException($"A rotated BBOB function takes at most {MaxRotatedDimensions} variables, but has {dimensions}.");
        }

        var columns = Orthonormalize([.. BbobRandom.Normal(dimensions * dimensions, seed).Chunk(dimensions)]);
        double[][] rows = [.. Enumerable.Range(0, dimensions).Select(i => Array.ConvertAll(columns, column => column[i]))];
        return z =>
        {
            var before = z.Length <= StackLimit ? stackalloc double[z.Length] : new double[z.Length];
            z.CopyTo(before);
            for (var i = 0; i < z.Length; i++)
            {
                z[i] = VectorSums.Dot(rows[i], before);
            }
        };
    }

    // Gram and Schmidt's method defines the instances: a library's QR decomposition may choose other signs.
    private static double[][] Orthonormalize(double[][] vectors)
    {
        for (var i = 0; i < vectors.Length; i++)
        {
            var vector = vectors[i];
            foreach (var earlier in vectors.AsSpan(0, i))
            {
                var overlap = VectorSums.Dot(vector, earlier);
                for (var k = 0; k < vector.Length; k++)
                {
                    vector[k] -= overlap * earlier[k];
                }
            }

            Affine(1 / Math.Sqrt(VectorSums.Dot(vector, vector)), 0)(vector);
        }

        return vectors;
    }
}
