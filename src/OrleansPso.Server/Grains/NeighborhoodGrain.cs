using Orleans.Placement;
using OrleansPso.Client;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Grains;

/// <summary>Owns one neighborhood: the bests that a block of particles hears of, or under guided one search, whose model it fits.</summary>
[GrainType("pso.neighborhood"), RandomPlacement]
internal sealed class NeighborhoodGrain(PsoClient runs, DedicatedThreads threads) : SwarmGrain(runs), INeighborhoodGrain
{
    private Neighborhood? _neighborhood;

    public ValueTask<SerializedValue> Consult(CallNumber call, SerializedValue briefing) => AnswerAsync(call, async () =>
    {
        var advice = new Advice();
        var news = briefing.Open(Briefing.Read);
        if (Setup.FitsModels || Setup.ComparesManyPairs(news.Parameters.SwarmSize))
        {
            await threads.RunAsync(() => Advise(news, advice));
        }
        else
        {
            Advise(news, advice);
        }

        return advice;
    });

    private void Advise(Briefing briefing, Advice advice)
    {
        _neighborhood = briefing.Origin is { } origin ? Setup.OpenNeighborhood(briefing.Neighborhood, origin) : _neighborhood!;
        _neighborhood.Consult(briefing, advice);
        advice.Snapshot = advice is { HasLearned: true, IsFinished: false } ? _neighborhood.Save() : null;
    }
}
