using OrleansPso.Core.Coordination;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Runs;

/// <summary>A run's neighborhood grains, as its coordinator calls them: once for each district that has a particle to move.</summary>
internal sealed class Neighborhoods
{
    private readonly SwarmSetup _setup;
    private readonly Coordinator _coordinator;
    private readonly long _epoch;
    private readonly GrainLine<INeighborhoodGrain>[] _lines;
    private readonly int[][] _listeners;
    private readonly Dictionary<int, SerializedValue>[] _news;

    public Neighborhoods(IGrainFactory grains, string runId, long epoch, SwarmSetup setup, Coordinator coordinator, CancellationToken cancellation)
    {
        (_setup, _coordinator, _epoch) = (setup, coordinator, epoch);
        var districts = Enumerable.Range(0, Neighborhood.DistrictCount(setup));
        _lines = [.. districts.Select(district => new GrainLine<INeighborhoodGrain>(grains.GetGrain<INeighborhoodGrain>(district, runId), epoch, cancellation))];
        _news = [.. districts.Select(_ => new Dictionary<int, SerializedValue>())];
        _listeners = [.. Enumerable.Range(0, setup.Particles).Select(particle => Neighborhood.ListenersOf(setup, particle))];
    }

    /// <summary>Keeps a particle's new state for the next call to each district that listens to it.</summary>
    public void Tell(int particle, SerializedValue accepted)
    {
        foreach (var district in _listeners[particle])
        {
            _news[district][particle] = accepted;
        }
    }

    /// <summary>A guide for each of the movers, which are ascending.</summary>
    public async Task<SerializedValue[]> ConsultAsync(int[] movers, SerializedValue parameters)
    {
        var calls = movers.GroupBy(mover => Neighborhood.DistrictOf(_setup, mover)).Select(district => ConsultAsync(district.Key, [.. district], parameters));
        return [.. (await Task.WhenAll(calls)).SelectMany(guides => guides.ByMover)];
    }

    public void Release()
    {
        foreach (var line in _lines)
        {
            line.Grain.Release(_epoch).AsTask().Ignore();
        }
    }

    private async Task<Guides> ConsultAsync(int district, int[] movers, SerializedValue parameters)
    {
        SerializedValue[] news = [.. _news[district].Values];
        _news[district].Clear();
        return await _lines[district].CallAsync(news, (grain, turn, states) => grain.Consult(turn, turn.Restores ? AllStatesOf(district) : states, parameters, movers));
    }

    private SerializedValue[] AllStatesOf(int district) =>
        [.. Neighborhood.MembersOf(_setup, district).Select(_coordinator.AcceptedState).OfType<ParticleState>().Select(SerializedValue.Of)];
}
