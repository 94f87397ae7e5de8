using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>
/// A neighborhood that owns one search, and proposes a position to each of its movers. Between the calls in which it learns,
/// it may only keep what it hears: its last snapshot and the results since must be enough to restore it.
/// </summary>
internal abstract class Search(SearchPlan plan) : Neighborhood
{
    /// <summary>Raise it with any change to what a search saves. A run with searches of another version starts them over from its journal.</summary>
    public const int Version = 3;

    private const string SnapshotName = "search";

    protected SearchPlan Plan => plan;

    /// <summary>The best result that it has asked for itself.</summary>
    protected Observation? OwnBest { get; private set; }

    /// <summary>A search that has heard nothing yet.</summary>
    public static Snapshot OriginFor(SearchPlan plan) => Snapshot.Of(SnapshotName, Version, writer =>
    {
        plan.Write(writer);
        writer.Write(false);
    });

    public static Search Open(Snapshot origin, Func<SearchPlan, Search> create)
    {
        using var reader = origin.Open(Version);
        var search = create(SearchPlan.Read(reader));
        if (reader.ReadBoolean())
        {
            search.OwnBest = reader.ReadOptional(Observation.Read);
            search.Read(reader);
        }

        return search;
    }

    public sealed override Snapshot Save() => Snapshot.Of(SnapshotName, Version, writer =>
    {
        plan.Write(writer);
        writer.Write(true);
        writer.WriteOptional(OwnBest);
        Write(writer);
    });

    public sealed override void Consult(Briefing briefing, Advice advice)
    {
        foreach (var result in briefing.Results)
        {
            OwnBest = result.IsOwn ? Observation.Better(OwnBest, result.Observation) : OwnBest;
            Hear(result);
        }

        if (briefing.IsComplete)
        {
            advice.OwnBest = OwnBest;
            Advise(briefing, Observation.Better(OwnBest, briefing.RingBest), advice);
        }
    }

    protected abstract void Hear(SharedResult result);

    /// <param name="briefing">Who is about to move.</param>
    /// <param name="best">The best result that it knows of: its own, or one from along the ring.</param>
    /// <param name="advice">To be filled in.</param>
    protected abstract void Advise(Briefing briefing, Observation? best, Advice advice);

    protected abstract void Write(BinaryWriter writer);

    protected abstract void Read(BinaryReader reader);
}
