using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>What the coordinator keeps of one search: its last snapshot, which it never reads, and the results since.</summary>
internal sealed class OpenSearch(int number, Strategy strategy, SearchPlan plan, Fitness bestAtOpening)
{
    // More than a surrogate can hold. A search whose own evaluations are slow misses the rest.
    private const int MostSharedWaiting = 1000;

    private Snapshot _snapshot = Search.OriginFor(plan);
    private List<SharedResult> _sinceSnapshot = [];

    // How many of those it has heard, or null if it must be restored first.
    private int? _heard;

    public NeighborhoodId Id { get; } = new(number, plan.Name);

    public Strategy Strategy => strategy;

    public SearchPlan Plan => plan;

    public Fitness BestAtOpening => bestAtOpening;

    /// <summary>How many results it has asked for and got.</summary>
    public long Results { get; private set; }

    /// <summary>How many particles it should have.</summary>
    public int Quota { get; set; }

    public int Members { get; set; }

    /// <summary>As it last reported.</summary>
    public Observation? OwnBest { get; private set; }

    public Observation? RingBest { get; set; }

    /// <summary>Null if its snapshot is of another version.</summary>
    public static OpenSearch? Read(BinaryReader reader)
    {
        var search = new OpenSearch(reader.ReadInt32(), (Strategy)reader.ReadByte(), SearchPlan.Read(reader), Fitness.Read(reader))
        {
            _snapshot = Snapshot.Read(reader),
            _sinceSnapshot = reader.ReadList(SharedResult.Read),
            OwnBest = reader.ReadOptional(Observation.Read),
            RingBest = reader.ReadOptional(Observation.Read),
            Results = reader.ReadInt64(),
        };
        return search._snapshot.Version == Search.Version ? search : null;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(number);
        writer.Write((byte)strategy);
        plan.Write(writer);
        bestAtOpening.Write(writer);
        _snapshot.Write(writer);
        writer.WriteList(_sinceSnapshot, result => result.Write(writer));
        writer.WriteOptional(OwnBest);
        writer.WriteOptional(RingBest);
        writer.Write(Results);
    }

    /// <summary>Another search's result is of use only if it was evaluated.</summary>
    public void Add(Observation result, MoveId? move)
    {
        var isOwn = move is not null;
        Results += isOwn ? 1 : 0;
        if (isOwn || (result.Outcome.Kind == OutcomeKind.Evaluated && _sinceSnapshot.Count < MostSharedWaiting))
        {
            _sinceSnapshot.Add(new(plan.Kind is SearchKind.GaussNewton or SearchKind.Polish ? result : result.WithoutResiduals(), move));
        }
    }

    public void Brief(Briefing briefing, int resultsAtOnce)
    {
        briefing.Origin = _heard is null ? _snapshot : null;
        briefing.Results.AddRange(_sinceSnapshot.Skip(_heard ?? 0).Take(resultsAtOnce));
        _heard = (_heard ?? 0) + briefing.Results.Count;
        (briefing.RingBest, briefing.Particles, briefing.IsComplete) = (RingBest, Quota, _heard == _sinceSnapshot.Count);
    }

    public void Rewind() => _heard = null;

    public void Hear(Advice advice)
    {
        OwnBest = advice.OwnBest;
        if (advice.HasLearned)
        {
            // In process a search can't be lost, and sends no snapshot.
            (_snapshot, _heard) = (advice.Snapshot ?? _snapshot, 0);
            _sinceSnapshot.Clear();
        }
    }
}
