using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.Noise;

/// <summary>Gives the whole swarm to one <see cref="SmoothingSearch"/> at a time, since noise has a use for every result. It keeps each one's leaders for the race.</summary>
internal sealed class NoisyAllocator(SwarmSetup setup) : SearchRing(setup)
{
    // As a share of the extents.
    private const double Spread = 0.2;
    private const int MostDoublings = 4;
    private const int MostEarlierLeaders = 3;

    private List<Observation> _leaders = [];

    // The best of each finished search.
    private List<Observation> _earlier = [];

    public override IReadOnlyList<Observation> Leaders => [.. _earlier.Concat(_leaders.Take(1)).OrderBy(leader => leader.Fitness, Observation.BestFirst), .. _leaders.Skip(1)];

    private Origins Origins => new(Setup, Layout);

    public override void Hear(int neighborhood, Advice advice)
    {
        base.Hear(neighborhood, advice);
        _leaders = advice.Leaders.Count > 0 ? [.. advice.Leaders] : _leaders;
        if (advice.IsFinished)
        {
            // The best keeps its more careful neighbors, in case it proves too near a constraint.
            _earlier = [.. _earlier.Concat(_leaders.Take(2)).OrderBy(leader => leader.Fitness, Observation.BestFirst).Take(MostEarlierLeaders)];
            _leaders = [];
            Close(Ring[0]);
            var extents = Origins.Extents(_earlier[0].Position, Opened);
            OpenWith(new(SearchKind.Smoothing, Origins.Anywhere(_earlier[0].Position, extents, [], Opened), Rows.Scaled(Spread, extents), Layout.LeanBatch << Math.Min(Opened, MostDoublings)), []);
            Rebalance();
        }
    }

    public override void StartOver(IReadOnlyList<Observation> known)
    {
        Ring.ToList().ForEach(Close);
        OpenAt(known.MinBy(result => result.Fitness, Observation.BestFirst), known);
        Rebalance();
    }

    protected override void Rebalance()
    {
        if (Ring.Count == 0)
        {
            OpenAt(null, []);
        }

        Ring[0].Quota = Size;
    }

    protected override void Write(BinaryWriter writer) => Array.ForEach([_leaders, _earlier], list => writer.WriteList(list, leader => leader.Write(writer)));

    protected override void Read(BinaryReader reader) => (_leaders, _earlier) = (reader.ReadList(Observation.Read), reader.ReadList(Observation.Read));

    private void OpenAt(Observation? best, IReadOnlyList<Observation> known)
    {
        var origin = best?.Position ?? (Setup.Starts.Count > 0 ? Origins.OfStart(0, Origins.Middle) : Origins.Middle);
        var spreads = Setup is { Settings.StartRadius: not null, Starts.Count: > 0 } ? Origins.StartRadii(origin) : Rows.Scaled(Spread, Origins.Extents(origin, 0));
        OpenWith(new(SearchKind.Smoothing, origin, spreads, Layout.LeanBatch), known);
    }
}
