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

    // Whether the moves that were in flight at its snapshot have been given up.
    private bool _hasLostMoves;

    public NeighborhoodId Id { get; } = new(number, plan.Kind.Name);

    /// <summary>The one that has opened it.</summary>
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

    /// <summary>The last <see cref="Advice.Leaders"/> that it reported.</summary>
    public IReadOnlyList<Observation> Leaders { get; private set; } = [];

    /// <summary>The best that has come to it along the ring.</summary>
    public Observation? RingBest { get; set; }

    /// <summary>Null if the run has no such row or no such kind of search, or has it in another version.</summary>
    public static OpenSearch? Read(BinaryReader reader, RunState run)
    {
        var strategy = run.StrategyNamed(reader.ReadString());
        var snapshot = Snapshot.Read(reader);
        var kind = run.KindNamed(snapshot.Name);
        if (strategy is null || kind is null || kind.Version != snapshot.Version)
        {
            return null;
        }

        return new OpenSearch(reader.ReadInt32(), strategy, SearchPlan.Read(reader, kind), Fitness.Read(reader))
        {
            _snapshot = snapshot,
            _sinceSnapshot = reader.ReadList(SharedResult.Read),
            _hasLostMoves = reader.ReadBoolean(),
            OwnBest = reader.ReadOptional(Observation.Read),
            RingBest = reader.ReadOptional(Observation.Read),
            Leaders = reader.ReadList(Observation.Read),
            Results = reader.ReadInt64(),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(strategy.Name);
        _snapshot.Write(writer);
        writer.Write(number);
        plan.Write(writer);
        bestAtOpening.Write(writer);
        writer.WriteList(_sinceSnapshot, result => result.Write(writer));
        writer.Write(_hasLostMoves);
        writer.WriteOptional(OwnBest);
        writer.WriteOptional(RingBest);
        writer.WriteList(Leaders, leader => leader.Write(writer));
        writer.Write(Results);
    }

    /// <summary>Keeps a result for its next briefing. Another search's result is of use only if it was evaluated.</summary>
    public void Add(SharedResult result)
    {
        if (result.IsOwn)
        {
            Results++;
        }
        else if (result.Observation.Outcome.Kind != OutcomeKind.Evaluated || _sinceSnapshot.Count >= MostSharedWaiting)
        {
            return;
        }

        _sinceSnapshot.Add(plan.Kind.ReadsResiduals ? result : result with { Observation = result.Observation.WithoutResiduals() });
    }

    public void OfferBest(Observation? best) => RingBest = Observation.Better(RingBest, best);

    /// <summary>No result will come for the moves that it has guided so far.</summary>
    public void GiveUpMoves() => _hasLostMoves = true;

    public void Brief(Briefing briefing, int resultsAtOnce)
    {
        briefing.Origin = _heard is null ? _snapshot : null;
        _heard ??= 0;
        briefing.Results.AddRange(_sinceSnapshot.Skip(_heard.Value).Take(resultsAtOnce));
        _heard += briefing.Results.Count;
        briefing.IsComplete = _heard == _sinceSnapshot.Count;
        briefing.HasLostMoves = _hasLostMoves;
        briefing.RingBest = RingBest;
        briefing.Particles = Quota;
    }

    public void Rewind() => _heard = null;

    public void Hear(Advice advice)
    {
        OwnBest = advice.OwnBest;
        if (advice.Leaders.Count > 0)
        {
            Leaders = [.. advice.Leaders];
        }

        if (advice.HasLearned)
        {
            // In process a search can't be lost, and sends no snapshot.
            _snapshot = advice.Snapshot ?? _snapshot;
            _sinceSnapshot.Clear();
            _heard = 0;
            _hasLostMoves = false;
        }
    }
}
