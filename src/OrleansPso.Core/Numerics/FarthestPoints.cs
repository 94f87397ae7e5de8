namespace OrleansPso.Core.Numerics;

/// <summary>Thins points evenly, however they crowd.</summary>
internal static class FarthestPoints
{
    /// <summary>The numbers of at most so many: the first ones, and then each time the point that is furthest from all so far. It ends early when none is beyond the least gap.</summary>
    public static List<int> Of(IReadOnlyList<double[]> points, IEnumerable<int> first, int count, double leastGap = 0)
    {
        var (chosen, gaps) = (new List<int>(), points.Select(_ => double.PositiveInfinity).ToArray());
        var given = new Queue<int>(first);
        while (chosen.Count < count && gaps.Length > 0 && gaps.Max() is var widest && widest > leastGap * leastGap)
        {
            var next = given.TryDequeue(out var point) ? point : Array.IndexOf(gaps, widest);
            if (gaps[next] > 0)
            {
                chosen.Add(next);
                for (var i = 0; i < gaps.Length; i++)
                {
                    gaps[i] = Math.Min(gaps[i], SquaredGap(points[i], points[next]));
                }
            }
        }

        return chosen;
    }

    /// <summary>By differences, which stay exact for points that are very close.</summary>
    public static double SquaredGap(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var k = 0; k < one.Length; k++)
        {
            sum += (one[k] - other[k]) * (one[k] - other[k]);
        }

        return sum;
    }
}
