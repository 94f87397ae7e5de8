using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// Keeps as many searches open as the swarm has particles for, and gives most of those to the one that can best use them.
/// Every result goes to every open search. Bests pass only between neighbors on a ring, so that one search's find ends the others slowly.
/// </summary>
internal sealed class SearchAllocator : SearchRing
{
    // As a share of a search's first spreads.
    private const double SameBasin = 0.01;

    private readonly GuidedParts _parts;
    private SearchPlanner _planner;
    private int[] _quotas = [];

    // Until the first search has a result, it has the whole swarm.
    private bool _hasLearned;

    public SearchAllocator(SwarmSetup setup, GuidedParts parts)
        : base(setup) => (_parts, _planner) = (parts, new SearchPlanner(setup, Layout, parts));

    public override bool HasConverged => _planner.HasConverged && !Ring.Exists(_planner.Standing.HasPaid);

    public override void Resize(int size)
    {
        _quotas = _parts.HasFlag(GuidedParts.SeveralAtOnce) ? Quotas.For(size, Layout) : [size];
        base.Resize(size);
    }

    public override void Hear(int neighborhood, Advice advice)
    {
        var search = Find(neighborhood)!;
        search.Hear(advice);
        var (place, known) = (Ring.IndexOf(search), Observation.Better(search.RingBest, search.OwnBest));
        foreach (var neighbor in (OpenSearch[])[Ring[(place + 1) % Ring.Count], Ring[(place + Ring.Count - 1) % Ring.Count]])
        {
            neighbor.RingBest = Observation.Better(neighbor.RingBest, known);
        }

        _hasLearned |= advice.HasLearned && known is not null && (search.Plan.Kind != SearchKind.Sampling || advice.IsFinished);
        if (advice.IsFinished || IsNeedless(search))
        {
            Close(search);
            _planner.NoteEnd(search, advice.HasLeftDigits || !advice.IsFinished);
            Ring.Insert(place, Create());
        }

        Rebalance();
    }

    public override void StartOver(IReadOnlyList<Observation> known)
    {
        Ring.ToList().ForEach(Close);
        _planner = new SearchPlanner(Setup, Layout, _parts);
        known.ToList().ForEach(_planner.Memory.Add);
        _hasLearned = _planner.Memory.Best is not null;
        Rebalance();
    }

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(_hasLearned);
        _planner.Write(writer);
    }

    protected override void Read(BinaryReader reader)
    {
        _hasLearned = reader.ReadBoolean();
        _planner.Read(reader);
    }

    protected override void Note(Observation result, OpenSearch? owner, MoveId? move)
    {
        _planner.Memory.Add(result);
        foreach (var search in Ring.Where(search => search == owner || _parts.HasFlag(GuidedParts.SharedResults)))
        {
            search.Add(result, search == owner ? move : null);
        }

        if (owner is not null)
        {
            _planner.Charge(owner.Strategy);
        }
        else if (Ring is [var first, ..])
        {
            // No search of its own can pass it on.
            first.RingBest = Observation.Better(first.RingBest, result);
        }
    }

    protected override void Rebalance()
    {
        var isAlone = !_hasLearned || (Ring is [{ Strategy: Strategy.Opening }] && Quotas.SuitOneOpening(Size, Layout));
        var quotas = isAlone ? [Size] : _quotas;
        while (Ring.Count < quotas.Length)
        {
            Ring.Add(Create());
        }

        var ranked = Ring.OrderBy(PriorityOf).ThenBy(search => search.OwnBest?.Fitness ?? Fitness.Failed, Observation.BestFirst).ThenBy(search => search.Id.Number).ToList();
        ranked[quotas.Length..].ForEach(Close);
        for (var rank = 0; rank < quotas.Length; rank++)
        {
            ranked[rank].Quota = quotas[rank];
        }
    }

    /// <summary>Whether a search that could go on is only finding the best again.</summary>
    private bool IsNeedless(OpenSearch search) =>
        _planner is { Standing.IsExact: true, Memory.Best.Position: var best }
        && search is { OwnBest.Position: var own, Plan: ({ IsDescent: true } or { Kind: SearchKind.CmaEs }) and var plan }
        && Layout.HaveSameLabels(own, best) && Layout.Ordered.All(d => Math.Abs(own[d] - best[d]) <= SameBasin * plan.Spreads[d]);

    /// <summary>A new search begins with what the run remembers. A local one is told only the best, or it would be drawn into a known basin.</summary>
    private OpenSearch Create()
    {
        var ((strategy, plan), memory) = (_planner.Next(Ring, Opened), _planner.Memory);
        var search = new OpenSearch(Opened++, strategy, plan, memory.Best?.Fitness ?? Fitness.Failed) { RingBest = memory.Best };
        var hearsAll = _parts.HasFlag(GuidedParts.SharedResults) && !(strategy == Strategy.Local && plan.IsDescent);
        foreach (var result in hearsAll ? memory.Known : memory.Known.Take(1))
        {
            search.Add(result, move: null);
        }

        return search;
    }

    /// <summary>
    /// First what the run is waiting for, then a search that is improving the best, then CMA-ES, which a larger batch makes stronger.
    /// A swarm begins at the best, so that improving it is no sign of promise.
    /// </summary>
    private int PriorityOf(OpenSearch search) => search switch
    {
        { Strategy: Strategy.Opening or Strategy.Polish } or { Strategy: Strategy.Swarm, Plan.IsTentative: true } => 0,
        { Strategy: not Strategy.Swarm } when _planner.Standing.HasPaid(search) => 1,
        { Strategy: Strategy.Global } => 2,
        _ => 3,
    };
}
