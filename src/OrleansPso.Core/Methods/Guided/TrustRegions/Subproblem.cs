using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>
/// The least of a convex quadratic within the unit ball and some linear inequalities. Inequalities that can't be met within the ball
/// are relaxed, so that the step removes the same share of each excess, and as large a share as it can.
/// </summary>
internal static class Subproblem
{
    private const int Bisections = 12;
    private const int Relaxations = 8;

    // The rest of the ball is left for the objective.
    private const double NormalShare = 0.8;

    // As shares of the gradient's length.
    private const double LeastDamping = 1e-9;
    private const double MostDamping = 1e4;

    /// <summary>The quadratic is Σ gradient·z + curvature·z²/2, with no curvature below 0. An inequality is normal·z ≤ limit.</summary>
    public static (double[] Step, double[] Multipliers) Solve(double[] gradient, double[] curvatures, double[][] normals, double[] limits)
    {
        limits = Relaxed(normals, limits, gradient.Length);
        var scale = VectorSums.Length(gradient) is > 0 and var length ? length : 1;
        var low = LeastDamping * scale;
        var high = MostDamping * scale;
        var solution = Damped(low);
        if (solution is { } free && VectorSums.Length(free.Step) <= 1)
        {
            return free;
        }

        solution = null;
        for (var i = 0; i < Bisections; i++)
        {
            var damping = Math.Sqrt(low) * Math.Sqrt(high);
            if (Damped(damping) is { } tried && VectorSums.Length(tried.Step) <= 1)
            {
                solution = tried;
                high = damping;
            }
            else
            {
                low = damping;
            }
        }

        return solution ?? LeastDistance.Solve(new double[gradient.Length], normals, limits) ?? (new double[gradient.Length], new double[limits.Length]);

        // With each axis stretched by the root of its curvature, the quadratic is a squared distance.
        (double[] Step, double[] Multipliers)? Damped(double damping)
        {
            var stretch = Array.ConvertAll(curvatures, curvature => 1 / Math.Sqrt(curvature + damping));
            return LeastDistance.Solve(Rows.Scaled(-1, Stretched(gradient)), Array.ConvertAll(normals, Stretched), limits) is var (point, multipliers)
                ? (Stretched(point), multipliers)
                : null;

            double[] Stretched(double[] vector)
            {
                var stretched = new double[vector.Length];
                for (var k = 0; k < stretched.Length; k++)
                {
                    stretched[k] = vector[k] * stretch[k];
                }

                return stretched;
            }
        }
    }

    public static bool CanMeet(double[][] normals, double[] limits, int size) =>
        LeastDistance.Solve(new double[size], normals, limits) is var (shortest, _) && VectorSums.Length(shortest) <= NormalShare;

    private static double[] Relaxed(double[][] normals, double[] limits, int size)
    {
        if (CanMeet(normals, limits, size))
        {
            return limits;
        }

        var low = 0.0;
        var high = 1.0;
        for (var i = 0; i < Relaxations; i++)
        {
            // Far from them, the share is tiny.
            var share = low == 0 ? high / 8 : (low + high) / 2;
            if (CanMeet(normals, Removing(share), size))
            {
                low = share;
            }
            else
            {
                high = share;
            }
        }

        return Removing(low);

        double[] Removing(double share) => Array.ConvertAll(limits, limit => limit < 0 ? share * limit : limit);
    }
}
