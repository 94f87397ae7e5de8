using OrleansPso.Core.Space;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>The three terms of flocking (Reynolds 1987). Each is a mean over neighbors, so none grows with their number.</summary>
internal static class Steering
{
    /// <summary>A neighbor is close within this share of the diagonal of the scaled space.</summary>
    private const double CloseShare = 0.1;

    /// <summary>separation·mean(x − x_close) + alignment·(mean v − v) + cohesion·(mean x − x).</summary>
    public static void Compute(Flocking weights, NormalizedMetric metric, Member self, ReadOnlySpan<Member> neighbors, Span<double> steering)
    {
        steering.Clear();
        var reach = CloseShare * Math.Sqrt(metric.FreeDimensions);
        var close = 0;
        foreach (var neighbor in neighbors)
        {
            if (weights.Separation > 0 && metric.Distance(self.Position, neighbor.Position) <= reach)
            {
                close++;
                AddPull(steering, 1, neighbor.Position, self.Position);
            }
        }

        foreach (ref var term in steering)
        {
            term *= weights.Separation / Math.Max(close, 1);
        }

        foreach (var neighbor in neighbors)
        {
            AddPull(steering, weights.Alignment / neighbors.Length, self.Velocity, neighbor.Velocity);
            AddPull(steering, weights.Cohesion / neighbors.Length, self.Position, neighbor.Position);
        }
    }

    private static void AddPull(Span<double> steering, double weight, double[] from, double[] to)
    {
        for (var d = 0; d < steering.Length; d++)
        {
            steering[d] += weight * (to[d] - from[d]);
        }
    }
}
