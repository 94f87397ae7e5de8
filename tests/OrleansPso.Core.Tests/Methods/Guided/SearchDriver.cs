using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Tests;

/// <summary>Drives one search with briefings, without an allocator or particles.</summary>
internal sealed class SearchDriver(SwarmSetup setup, SearchPlan plan, Func<double[], Outcome> objective)
{
    public const int Particles = 6;

    private readonly List<SharedResult> _news = [];
    private Search _search = Search.Open(plan.Kind, setup, number: 1, Search.OriginFor(plan));
    private long _iteration;

    /// <summary>Whether the search is made again from its snapshot after each call.</summary>
    public bool IsRestoredOften { get; init; }

    /// <summary>For the next briefing.</summary>
    public bool HasLostMoves { get; set; }

    public Advice Advice { get; private set; } = new();

    public List<Observation> Results { get; } = [];

    public Observation Best => Results.MinBy(result => result.Fitness, Observation.BestFirst)!;

    public byte[] State => _search.Save().State;

    /// <summary>Empty if the search is finished.</summary>
    public List<Proposal> Ask(int movers = Particles)
    {
        _iteration++;
        var briefing = new Briefing { IsComplete = true, Particles = Particles, HasLostMoves = HasLostMoves };
        briefing.Results.AddRange(_news);
        briefing.Movers.AddRange(Enumerable.Range(0, movers).Select(particle => new Mover(particle, _iteration)));
        _news.Clear();
        HasLostMoves = false;
        Advice = new();
        _search.Consult(briefing, Advice);
        if (IsRestoredOften)
        {
            _search = Search.Open(plan.Kind, setup, number: 1, _search.Save());
        }

        return [.. Advice.Bests.Select((best, particle) => new Proposal(new(particle, _iteration), best.Proposal!))];
    }

    public void Tell(Proposal proposal)
    {
        Results.Add(new(proposal.Position, objective(proposal.Position)));
        _news.Add(new(Results[^1], proposal.Move));
    }

    /// <summary>In whole rounds, until it has so many results or is finished.</summary>
    public SearchDriver Run(int results)
    {
        while (Results.Count < results && !Advice.IsFinished)
        {
            Ask().ForEach(Tell);
        }

        return this;
    }

    /// <summary>The same with one result at a time, drawn from all that are in flight.</summary>
    public SearchDriver RunInAnyOrder(int results, int seed)
    {
        var random = new Random(seed);
        var inFlight = Ask();
        while (Results.Count < results && !Advice.IsFinished)
        {
            var proposal = inFlight[random.Next(inFlight.Count)];
            inFlight.Remove(proposal);
            Tell(proposal);
            inFlight.AddRange(Ask(movers: 1));
        }

        return this;
    }

    public sealed record Proposal(MoveId Move, double[] Position);
}
