using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>Where searches begin, and how far they look at first.</summary>
internal sealed class Origins(SwarmSetup setup, Layout layout, AllocationTuning tuning)
{
    public double[] Middle => Ranked([.. layout.Lower.Select((lower, d) => lower + (layout.Width(d) / 2))]);

    /// <summary>A start point's position, with what it leaves open taken from another.</summary>
    public double[] OfStart(int start, double[] other) =>
        [.. setup.Starts[start].Select((value, d) => double.IsNaN(value) ? other[d] : setup.Space.VariableAt(d).Scale.Encode(value))];

    /// <summary>How far to look around a position that is known to be good.</summary>
    public double[] StartRadii(double[] position) => [.. position.Select((_, d) => StartRadius(position, d))];

    /// <summary>The widths worth searching: the ranges, or, where the user has given starts, a box around the best that has doubled so many times.</summary>
    public double[] Extents(double[] best, int widenings) => [.. best.Select((_, d) => Extent(best, d, widenings))];

    /// <summary>A place within the extents. It is drawn again while the nearest known result is a failure.</summary>
    public double[] Anywhere(double[] best, double[] extents, IReadOnlyList<Observation> known, int search)
    {
        var position = new double[best.Length];
        var random = setup.RandomFor(RandomStream.Swarm, search, Purpose.Placement);
        for (var draws = 0; draws < tuning.MostOriginDraws; draws++)
        {
            for (var d = 0; d < position.Length; d++)
            {
                var lower = LowerEnd(best[d], extents[d], d);
                position[d] = Math.Min(random.NextDouble(lower, lower + extents[d]), layout.Upper[d]);
            }

            var nearest = known.MinBy(result => setup.Metric.Distance(result.Position, position));
            if (nearest is null || !nearest.Fitness.IsFailed)
            {
                break;
            }
        }

        return Ranked(position);
    }

    private double StartRadius(double[] position, int d)
    {
        var usual = Math.Min(tuning.StartShareOfRange * layout.Width(d), tuning.StartShareOfValue * Math.Max(1, Math.Abs(position[d])));
        var given = setup.Settings.StartRadius * layout.Width(d);
        return Math.Max(layout.SpacingAt(position, d), given ?? usual);
    }

    private double Extent(double[] best, int d, int widenings)
    {
        if (setup.Starts.Count == 0)
        {
            return layout.Width(d);
        }

        return Math.Min(layout.Width(d), StartRadius(best, d) / tuning.StartShareOfRange * Math.Pow(2, widenings));
    }

    /// <summary>Of an interval within the bounds, whose middle is as near to a coordinate as those allow.</summary>
    private double LowerEnd(double middle, double extent, int d) =>
        extent >= layout.Width(d) ? layout.Lower[d] : Math.Clamp(middle - (extent / 2), layout.Lower[d], layout.Upper[d] - extent);

    private double[] Ranked(double[] position)
    {
        setup.Space.RankPermutations(position);
        return position;
    }
}
