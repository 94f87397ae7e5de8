using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>Where searches begin, and how far they look at first.</summary>
internal sealed class Origins(SwarmSetup setup, Layout layout)
{
    // A start is refined within this share of each range. Bounds that are vast beside it only stand for "unbounded".
    private const double StartShare = 0.01;
    private const double ShareOfValue = 0.1;

    private const int MostDraws = 200;

    public double[] Middle => Ranked([.. layout.Lower.Select((lower, d) => lower + (layout.Width(d) / 2))]);

    /// <summary>A start point's position, with what it leaves open taken from another.</summary>
    public double[] OfStart(int start, double[] other) =>
        [.. setup.Starts[start].Select((value, d) => double.IsNaN(value) ? other[d] : setup.Space.VariableAt(d).Scale.Encode(value))];

    public double[] StartRadii(double[] position) =>
    [
        .. position.Select((coordinate, d) => Math.Max(
            layout.SpacingAt(position, d),
            setup.Settings.StartRadius * layout.Width(d) ?? Math.Min(StartShare * layout.Width(d), ShareOfValue * Math.Max(1, Math.Abs(coordinate))))),
    ];

    /// <summary>The widths worth searching: the ranges, or, where the user has given starts, a box around the best that has doubled so many times.</summary>
    public double[] Extents(double[] best, int widenings) =>
        [.. StartRadii(best).Select((radius, d) => setup.Starts.Count == 0 ? layout.Width(d) : Math.Min(layout.Width(d), radius / StartShare * Math.Pow(2, widenings)))];

    /// <summary>A place within the extents. It is drawn again while the nearest known result is a failure.</summary>
    public double[] Anywhere(double[] best, double[] extents, IReadOnlyList<Observation> known, int search)
    {
        var (position, random) = (new double[best.Length], setup.RandomFor(RandomStream.Swarm, search, Purpose.Placement));
        for (var draws = 0; draws < MostDraws; draws++)
        {
            for (var d = 0; d < position.Length; d++)
            {
                var lower = extents[d] >= layout.Width(d) ? layout.Lower[d] : Math.Clamp(best[d] - (extents[d] / 2), layout.Lower[d], layout.Upper[d] - extents[d]);
                position[d] = Math.Min(random.NextDouble(lower, lower + extents[d]), layout.Upper[d]);
            }

            if (known.MinBy(result => setup.Metric.Distance(result.Position, position))?.Fitness.IsFailed != true)
            {
                break;
            }
        }

        return Ranked(position);
    }

    private double[] Ranked(double[] position)
    {
        setup.Space.RankPermutations(position);
        return position;
    }
}
