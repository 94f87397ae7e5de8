using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// Keeps as many searches open as the swarm has particles for, and gives most of those to the one that can best use them.
/// Every result goes to every open search. Bests pass only between neighbors on a ring, so that one search's find ends the others slowly.
/// </summary>
internal sealed class SearchAllocator : Allocator
{
    private const string SectionName = "searches";
    private const string SearchSectionName = "open-search";
    private const int Version = 3;

    // As a share of a search's first spreads.
    private const double SameBasin = 0.01;

    private readonly SwarmSetup _setup;
    private readonly GuidedParts _parts;
    private readonly Layout _layout;
    private readonly List<OpenSearch> _ring = [];
    private SearchPlanner _planner;
    private OpenSearch?[] _searchOf = [];
    private int[] _quotas = [];
    private int _opened;

    // Until the first search has a result, it has the whole swarm.
    private bool _hasLearned;

    public SearchAllocator(SwarmSetup setup, GuidedParts parts)
    {
        (_setup, _parts, _layout) = (setup, parts, Layout.Of(setup.Space));
        _planner = new SearchPlanner(setup, _layout, parts);
    }

    public override IEnumerable<NeighborhoodSize> Open => _ring.Select(search => new NeighborhoodSize(search.Id, search.Members));

    public override bool HasConverged => _planner.HasConverged && !_ring.Exists(_planner.Standing.HasPaid);

    public override void Resize(int size)
    {
        for (var particle = size; particle < _searchOf.Length; particle++)
        {
            Assign(particle, null);
        }

        Array.Resize(ref _searchOf, size);
        _quotas = _parts.HasFlag(GuidedParts.SeveralAtOnce) ? Quotas.For(size, _layout) : [size];
        Rebalance();
    }

    public override NeighborhoodId Allot(int particle)
    {
        var last = _searchOf[particle];
        var search = last is not null && last.Members <= last.Quota ? last : _ring.MaxBy(search => search.Quota - search.Members)!;
        Assign(particle, search);
        return search.Id;
    }

    public override void Note(ParticleState accepted, in Outcome outcome, NeighborhoodId movedIn) =>
        Note(new Observation(accepted.Position.AsSpan().ToArray(), outcome), Find(movedIn.Number));

    public override void Share(Observation result) => Note(result, owner: null);

    public override void Brief(Briefing briefing) =>
        Find(briefing.Neighborhood)!.Brief(briefing, SwarmLimits.ItemsAtOnce(_setup.NumbersInResult + _setup.OutputConstraintCount));

    public override void Rewind(int neighborhood) => Find(neighborhood)!.Rewind();

    public override void Hear(int neighborhood, Advice advice)
    {
        var search = Find(neighborhood)!;
        search.Hear(advice);
        var (place, known) = (_ring.IndexOf(search), Observation.Better(search.RingBest, search.OwnBest));
        foreach (var neighbor in (OpenSearch[])[_ring[(place + 1) % _ring.Count], _ring[(place + _ring.Count - 1) % _ring.Count]])
        {
            neighbor.RingBest = Observation.Better(neighbor.RingBest, known);
        }

        _hasLearned |= advice.HasLearned && known is not null && (search.Plan.Kind != SearchKind.Sampling || advice.IsFinished);
        if (advice.IsFinished || IsNeedless(search))
        {
            Close(search);
            _planner.NoteEnd(search, advice.HasLeftDigits || !advice.IsFinished);
            _ring.Insert(place, Create());
        }

        Rebalance();
    }

    public override void StartOver(IReadOnlyList<Observation> known)
    {
        _ring.ToList().ForEach(Close);
        _planner = new SearchPlanner(_setup, _layout, _parts);
        known.ToList().ForEach(_planner.Memory.Add);
        _hasLearned = _planner.Memory.Best is not null;
        Rebalance();
    }

    public override IEnumerable<Snapshot> Save() =>
    [
        Snapshot.Of(SectionName, Version, writer =>
        {
            writer.Write(_opened);
            writer.Write(_hasLearned);
            _planner.Write(writer);
            writer.WriteList(_searchOf, search => writer.Write(search?.Id.Number ?? -1));
        }),
        .. _ring.Select(search => Snapshot.Of(SearchSectionName, Version, search.Write)),
    ];

    public override bool Restore(ILookup<string, Snapshot> checkpoint)
    {
        if (checkpoint[SectionName].FirstOrDefault() is not { Version: Version } section)
        {
            return false;
        }

        using var reader = section.Open(Version);
        (_opened, _hasLearned) = (reader.ReadInt32(), reader.ReadBoolean());
        _planner.Read(reader);
        OpenSearch?[] searches = [.. checkpoint[SearchSectionName].Select(search => OpenSearch.Read(search.Open(Version)))];
        _ring.AddRange(searches.OfType<OpenSearch>());
        var numbers = reader.ReadList(_ => reader.ReadInt32());
        _searchOf = new OpenSearch?[numbers.Count];
        for (var particle = 0; particle < numbers.Count; particle++)
        {
            Assign(particle, Find(numbers[particle]));
        }

        return _ring.Count == searches.Length;
    }

    private OpenSearch? Find(int number) => _ring.Find(search => search.Id.Number == number);

    private void Note(Observation result, OpenSearch? owner)
    {
        _planner.Memory.Add(result);
        foreach (var search in _ring.Where(search => search == owner || _parts.HasFlag(GuidedParts.SharedResults)))
        {
            search.Add(result, isOwn: search == owner);
        }

        if (owner is not null)
        {
            _planner.Charge(owner.Strategy);
        }
        else if (_ring is [var first, ..])
        {
            // No search of its own can pass it on.
            first.RingBest = Observation.Better(first.RingBest, result);
        }
    }

    private void Assign(int particle, OpenSearch? search)
    {
        _searchOf[particle]?.Members -= 1;
        search?.Members += 1;
        _searchOf[particle] = search;
    }

    /// <summary>Whether a search that could go on is only finding the best again.</summary>
    private bool IsNeedless(OpenSearch search) =>
        _planner is { Standing.IsExact: true, Memory.Best.Position: var best }
        && search is { OwnBest.Position: var own, Plan: ({ IsDescent: true } or { Kind: SearchKind.CmaEs }) and var plan }
        && _layout.HaveSameLabels(own, best) && _layout.Ordered.All(d => Math.Abs(own[d] - best[d]) <= SameBasin * plan.Spreads[d]);

    /// <summary>A new search begins with what the run remembers. A local one is told only the best, or it would be drawn into a known basin.</summary>
    private OpenSearch Create()
    {
        var ((strategy, plan), memory) = (_planner.Next(_ring, _opened), _planner.Memory);
        var search = new OpenSearch(_opened++, strategy, plan, memory.Best?.Fitness ?? Fitness.Failed) { RingBest = memory.Best };
        var hearsAll = _parts.HasFlag(GuidedParts.SharedResults) && !(strategy == Strategy.Local && plan.IsDescent);
        foreach (var result in hearsAll ? memory.Known : memory.Known.Take(1))
        {
            search.Add(result, isOwn: false);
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

    private void Close(OpenSearch search)
    {
        _ring.Remove(search);
        Closed.Add(search.Id.Number);
        search.Quota = 0;
    }

    /// <summary>Opens and closes searches until they match the quotas. It changes nothing if called again, as it is after a restore.</summary>
    private void Rebalance()
    {
        var isAlone = !_hasLearned || (_ring is [{ Strategy: Strategy.Opening }] && Quotas.SuitOneOpening(_searchOf.Length, _layout));
        var quotas = isAlone ? [_searchOf.Length] : _quotas;
        while (_ring.Count < quotas.Length)
        {
            _ring.Add(Create());
        }

        var ranked = _ring.OrderBy(PriorityOf).ThenBy(search => search.OwnBest?.Fitness ?? Fitness.Failed, Observation.BestFirst).ThenBy(search => search.Id.Number).ToList();
        ranked[quotas.Length..].ForEach(Close);
        for (var rank = 0; rank < quotas.Length; rank++)
        {
            ranked[rank].Quota = quotas[rank];
        }
    }
}
