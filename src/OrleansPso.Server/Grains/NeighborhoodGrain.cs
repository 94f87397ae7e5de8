using Orleans.Placement;
using OrleansPso.Client;
using OrleansPso.Core.Swarm;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Grains;

/// <summary>Holds its members' bests, and answers with lBest.</summary>
[GrainType("pso.neighborhood"), RandomPlacement]
internal sealed class NeighborhoodGrain(PsoClient runs) : SwarmGrain(runs), INeighborhoodGrain
{
    // Topologies that measure distances take time that grows with the square of this.
    private const int MostMoversOnScheduler = 200;

    private Neighborhood? _neighborhood;

    public async ValueTask<Guides?> Consult(Turn turn, SerializedValue[] states, SerializedValue parameters, int[] movers)
    {
        if (!await TakeAsync(turn))
        {
            return null;
        }

        var neighborhood = _neighborhood = turn.Restores ? new Neighborhood(Setup, Number) : _neighborhood!;
        return movers.Length > MostMoversOnScheduler ? await Task.Run(Answer) : Answer();

        Guides Answer()
        {
            foreach (var state in states)
            {
                neighborhood.Update(state.AsState());
            }

            return new(Array.ConvertAll(movers, mover => SerializedValue.Of(neighborhood.GuideFor(mover, parameters.AsDirective()).Clone())));
        }
    }
}
