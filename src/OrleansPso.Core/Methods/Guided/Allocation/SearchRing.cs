using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>The books on the open searches: which particle is in which, and what each has yet to hear. Which searches those are is left open.</summary>
internal abstract class SearchRing(SwarmSetup setup) : Allocator
{
    private const string SectionName = "searches";
    private const string SearchSectionName = "open-search";
    private const int Version = 4;

    private OpenSearch?[] _searchOf = [];

    public override IEnumerable<NeighborhoodSize> Open => Ring.Select(search => new NeighborhoodSize(search.Id, search.Members));

    protected SwarmSetup Setup => setup;

    protected Layout Layout { get; } = Layout.Of(setup.Space);

    protected List<OpenSearch> Ring { get; } = [];

    protected int Size => _searchOf.Length;

    /// <summary>How many searches the run has had, which is the number of the next.</summary>
    protected int Opened { get; set; }

    public override void Resize(int size)
    {
        for (var particle = size; particle < _searchOf.Length; particle++)
        {
            Assign(particle, null);
        }

        Array.Resize(ref _searchOf, size);
        Rebalance();
    }

    public override NeighborhoodId Allot(int particle)
    {
        var last = _searchOf[particle];
        var search = last is not null && last.Members <= last.Quota ? last : Ring.MaxBy(search => search.Quota - search.Members)!;
        Assign(particle, search);
        return search.Id;
    }

    public override void Note(ParticleState accepted, in Outcome outcome, NeighborhoodId movedIn) =>
        Note(new Observation(accepted.Position.AsSpan().ToArray(), outcome), Find(movedIn.Number), new MoveId(accepted.Index, accepted.Iteration));

    public override void Share(Observation result) => Note(result, owner: null, move: null);

    public override void Brief(Briefing briefing) =>
        Find(briefing.Neighborhood)!.Brief(briefing, SwarmLimits.ItemsAtOnce(setup.NumbersInResult));

    public override void Rewind(int neighborhood) => Find(neighborhood)!.Rewind();

    public override void Hear(int neighborhood, Advice advice) => Find(neighborhood)!.Hear(advice);

    public override IEnumerable<Snapshot> Save() =>
    [
        Snapshot.Of(SectionName, Version, writer =>
        {
            writer.Write(Opened);
            Write(writer);
            writer.WriteList(_searchOf, search => writer.Write(search?.Id.Number ?? -1));
        }),
        .. Ring.Select(search => Snapshot.Of(SearchSectionName, Version, search.Write)),
    ];

    public override bool Restore(ILookup<string, Snapshot> checkpoint)
    {
        if (checkpoint[SectionName].FirstOrDefault() is not { Version: Version } section)
        {
            return false;
        }

        using var reader = section.Open(Version);
        Opened = reader.ReadInt32();
        Read(reader);
        OpenSearch?[] searches = [.. checkpoint[SearchSectionName].Select(search => OpenSearch.Read(search.Open(Version)))];
        Ring.AddRange(searches.OfType<OpenSearch>());
        var numbers = reader.ReadList(_ => reader.ReadInt32());
        _searchOf = new OpenSearch?[numbers.Count];
        for (var particle = 0; particle < numbers.Count; particle++)
        {
            Assign(particle, Find(numbers[particle]));
        }

        return Ring.Count == searches.Length;
    }

    /// <summary>Opens and closes searches, and sets their quotas. It changes nothing if called again, as it is after a restore.</summary>
    protected abstract void Rebalance();

    /// <summary>Passes a result on to every open search.</summary>
    protected virtual void Note(Observation result, OpenSearch? owner, MoveId? move) => Ring.ForEach(search => search.Add(result, search == owner ? move : null));

    protected virtual void Write(BinaryWriter writer)
    {
    }

    protected virtual void Read(BinaryReader reader)
    {
    }

    protected OpenSearch? Find(int number) => Ring.Find(search => search.Id.Number == number);

    protected void Close(OpenSearch search)
    {
        Ring.Remove(search);
        Closed.Add(search.Id.Number);
        search.Quota = 0;
    }

    /// <summary>Adds a search to the ring, which first hears of some known results.</summary>
    protected void OpenWith(SearchPlan plan, IEnumerable<Observation> known)
    {
        Ring.Add(new OpenSearch(Opened++, Strategy.Global, plan, Fitness.Failed));
        known.ToList().ForEach(result => Ring[^1].Add(result, move: null));
    }

    private void Assign(int particle, OpenSearch? search)
    {
        _searchOf[particle]?.Members -= 1;
        search?.Members += 1;
        _searchOf[particle] = search;
    }
}
