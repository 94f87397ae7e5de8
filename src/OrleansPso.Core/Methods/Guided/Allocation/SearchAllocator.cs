using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// The books on the open searches: which they are, which particle is in which, and what each has yet to hear. It keeps as many open as
/// the swarm has particles for, and gives most of those to the one that can best use them. Every result goes to every open search.
/// Bests pass only between neighbors on a ring, so that one search's find ends the others slowly.
/// </summary>
/// <param name="setup">The run.</param>
/// <param name="rows">Those of the table that apply to it.</param>
/// <param name="tuning">How they share the swarm.</param>
internal sealed class SearchAllocator(SwarmSetup setup, IReadOnlyList<SearchRow> rows, AllocationTuning tuning) : Allocator
{
    private const string SectionName = "searches";
    private const string SearchSectionName = "open-search";

    // Of both sections, with the plans and results in them. The state of a search, and that of a strategy, has a version of its own.
    private const int Version = 4;

    private RunState _run = new(setup, rows, tuning);
    private OpenSearch?[] _searchOf = [];

    // Until the first search has a result, it has the whole swarm.
    private bool _hasLearned;

    // From a restore that could keep only some of the searches, until the start-over that follows it.
    private bool _isPartlyRestored;

    public override IEnumerable<NeighborhoodSize> Open => Ring.Select(search => new NeighborhoodSize(search.Id, search.Members));

    public override bool HasConverged =>
        _run.Standing.IsUnbeaten && !_run.Strategies.Exists(strategy => strategy.HasWorkLeft) && !Ring.Exists(_run.Standing.HasImproved);

    public override IReadOnlyList<Observation> Leaders => [.. _run.Strategies.SelectMany(strategy => strategy.Leaders)];

    private List<OpenSearch> Ring => _run.Open;

    private SearchPlanner Planner => new(_run);

    private int Size => _searchOf.Length;

    public override void Resize(int size)
    {
        for (var particle = size; particle < Size; particle++)
        {
            Assign(particle, null);
        }

        Array.Resize(ref _searchOf, size);
        Rebalance();
    }

    public override NeighborhoodId Allot(int particle)
    {
        var search = _searchOf[particle];
        if (search is null || search.Members > search.Quota)
        {
            search = Ring.MaxBy(other => other.Quota - other.Members)!;
            Assign(particle, search);
        }

        return search.Id;
    }

    public override void Note(ParticleState accepted, in Outcome outcome, NeighborhoodId movedIn)
    {
        var result = new Observation(accepted.Position.AsSpan().ToArray(), outcome);
        if (Find(movedIn.Number) is not { } owner)
        {
            Share(result);
            return;
        }

        owner.Add(new(result, new MoveId(accepted.Index, accepted.Iteration)));
        owner.Strategy.Account.Charge(1, owner.Strategy.Share);
        TellOthers(result, owner);
    }

    public override void Share(Observation result)
    {
        TellOthers(result, owner: null);

        // No search will report it as its own best, so it enters the ring here.
        Ring.FirstOrDefault()?.OfferBest(result);
    }

    public override void Brief(Briefing briefing) => Find(briefing.Neighborhood)!.Brief(briefing, SwarmLimits.ItemsAtOnce(setup.NumbersInResult));

    public override void Rewind(int neighborhood) => Find(neighborhood)!.Rewind();

    public override void Hear(int neighborhood, Advice advice)
    {
        var search = Find(neighborhood)!;
        search.Hear(advice);

        var place = Ring.IndexOf(search);
        var best = Observation.Better(search.RingBest, search.OwnBest);
        Ring[(place + 1) % Ring.Count].OfferBest(best);
        Ring[(place + Ring.Count - 1) % Ring.Count].OfferBest(best);

        var isStillBlind = search.Plan.Kind.IsBlind && !advice.IsFinished;
        _hasLearned |= advice.HasLearned && best is not null && !isStillBlind;
        if (advice.IsFinished || IsFindingBestAgain(search))
        {
            Close(search);
            if (Planner.After(search, needsPolish: advice.NeedsPolish || !advice.IsFinished) is { } next)
            {
                Ring.Insert(place, next);
            }
        }

        Rebalance();
    }

    /// <summary>The searches that a restore has kept go on. Of the results since their checkpoint, they hear only the best.</summary>
    public override void StartOver(IReadOnlyList<Observation> known)
    {
        if (!_isPartlyRestored)
        {
            Ring.ToList().ForEach(Close);
            _run = new RunState(setup, rows, tuning) { NextNumber = _run.NextNumber };
        }

        _isPartlyRestored = false;
        _run.Memory.StartOver(known);
        _hasLearned = _run.Memory.Best is not null;
        foreach (var search in Ring)
        {
            search.GiveUpMoves();
            search.OfferBest(_run.Memory.Best);
        }

        _run.Inherited = known;
        Rebalance();
        _run.Inherited = [];
    }

    public override IEnumerable<Snapshot> Save() =>
        [Snapshot.Of(SectionName, Version, Write), .. Ring.Select(search => Snapshot.Of(SearchSectionName, Version, search.Write))];

    /// <summary>
    /// A search or a strategy of another version or an unknown name is dropped, and the rest is kept. The journal after the checkpoint
    /// was made with what is dropped, though, and so can't be replayed.
    /// </summary>
    public override bool Restore(ILookup<string, Snapshot> checkpoint)
    {
        if (checkpoint[SectionName].FirstOrDefault() is not { Version: Version } section)
        {
            return false;
        }

        var hasAllSearches = true;
        foreach (var saved in checkpoint[SearchSectionName])
        {
            using var searchReader = saved.Open(Version);
            if (OpenSearch.Read(searchReader, _run) is { } search)
            {
                Ring.Add(search);
            }
            else
            {
                hasAllSearches = false;
            }
        }

        using var reader = section.Open(Version);
        var hasAllStrategies = RestoreStrategies(reader.ReadList(Snapshot.Read));
        ReadBooks(reader);
        var isWhole = hasAllSearches && hasAllStrategies;
        _isPartlyRestored = !isWhole && Ring.Count > 0;
        return isWhole;
    }

    private static Snapshot SnapshotOf(Strategy strategy) => Snapshot.Of(strategy.Name, strategy.Version, writer =>
    {
        strategy.Account.Write(writer);
        strategy.Write(writer);
    });

    private void Write(BinaryWriter writer)
    {
        writer.WriteList(_run.Strategies, strategy => SnapshotOf(strategy).Write(writer));
        writer.Write(_run.NextNumber);
        writer.Write((byte)_run.Landscape);
        _run.Memory.Write(writer);
        _run.Standing.Write(writer);
        writer.Write(_hasLearned);
        writer.WriteList(_searchOf, search => writer.Write(search?.Id.Number ?? -1));
    }

    /// <summary>False unless the checkpoint has just this table's rows, in their versions.</summary>
    private bool RestoreStrategies(List<Snapshot> snapshots)
    {
        var restored = 0;
        foreach (var snapshot in snapshots)
        {
            if (_run.StrategyNamed(snapshot.Name) is { } strategy && strategy.Version == snapshot.Version)
            {
                using var reader = snapshot.Open(strategy.Version);
                strategy.Account.Read(reader);
                strategy.Read(reader);
                restored++;
            }
        }

        return restored == snapshots.Count && restored == _run.Strategies.Count;
    }

    private void ReadBooks(BinaryReader reader)
    {
        _run.NextNumber = reader.ReadInt32();
        _run.Landscape = (Landscape)reader.ReadByte();
        _run.Memory.Read(reader);
        _run.Standing.Read(reader);
        _hasLearned = reader.ReadBoolean();

        var numbers = reader.ReadList(_ => reader.ReadInt32());
        _searchOf = new OpenSearch?[numbers.Count];
        for (var particle = 0; particle < numbers.Count; particle++)
        {
            Assign(particle, Find(numbers[particle]));
        }
    }

    private void TellOthers(Observation result, OpenSearch? owner)
    {
        _run.Memory.Add(result);
        if (!tuning.SharesResults)
        {
            return;
        }

        foreach (var search in Ring.Where(search => search != owner))
        {
            search.Add(new(result));
        }
    }

    /// <summary>Opens and closes searches, and sets their quotas. It changes nothing if called again, as it is after a restore.</summary>
    private void Rebalance()
    {
        var teamSize = _run.Strategies.Max(strategy => strategy.TeamSize);
        var quotas = teamSize > 0 ? Quotas.Even(Size, teamSize) : QuotasByRank();
        while (Ring.Count < quotas.Length && Planner.Next() is { } next)
        {
            Ring.Add(next);
        }

        if (Ring.Count == 0)
        {
            throw new InvalidOperationException("No row of the table of searches has a search to offer.");
        }

        // A team's members are equals, and keep their places.
        var ranked = teamSize > 0 ? Ring.ToList() : MostPromisingFirst();
        foreach (var (rank, search) in ranked.Index())
        {
            if (rank < quotas.Length)
            {
                search.Quota = quotas[rank];
            }
            else
            {
                Close(search);
            }
        }
    }

    private int[] QuotasByRank()
    {
        var isOpening = Ring is [{ Strategy.Role: Role.Opening }] && Quotas.SuitOneOpening(Size, _run.Layout);
        return !_hasLearned || isOpening ? [Size] : Quotas.For(Size, _run.Layout, tuning);
    }

    private List<OpenSearch> MostPromisingFirst() =>
    [
        .. Ring
            .OrderBy(search => search.Strategy.PriorityOf(search))
            .ThenBy(search => search.OwnBest?.Fitness ?? Fitness.Failed, Observation.BestFirst)
            .ThenBy(search => search.Id.Number),
    ];

    /// <summary>Whether a search that could go on has come to the basin of a best that is refined already.</summary>
    private bool IsFindingBestAgain(OpenSearch search)
    {
        if (!search.Plan.Kind.EndsAtKnownBest || !_run.Standing.IsExact || search.OwnBest is null || _run.Memory.Best is null)
        {
            return false;
        }

        var own = search.OwnBest.Position;
        var best = _run.Memory.Best.Position;
        return _run.Layout.HaveSameLabels(own, best)
            && _run.Layout.Ordered.All(d => Math.Abs(own[d] - best[d]) <= tuning.SameBasin * search.Plan.Spreads[d]);
    }

    private OpenSearch? Find(int number) => Ring.Find(search => search.Id.Number == number);

    private void Close(OpenSearch search)
    {
        Ring.Remove(search);
        Closed.Add(search.Id.Number);
        search.Quota = 0;
    }

    private void Assign(int particle, OpenSearch? search)
    {
        _searchOf[particle]?.Members -= 1;
        search?.Members += 1;
        _searchOf[particle] = search;
    }
}
