using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// Asks one neighborhood about its movers. A host sends it each <see cref="NextBriefing"/> until one is complete, and puts the
/// answer to that in <see cref="Advice"/>.
/// </summary>
internal sealed class Consultation(Allocator allocator)
{
    private readonly Briefing _briefing = new();

    public NeighborhoodId Neighborhood { get; private set; } = null!;

    public List<Mover> Movers => _briefing.Movers;

    public Advice Advice { get; set; } = new();

    public void Begin(NeighborhoodId neighborhood, StepParameters parameters)
    {
        (Neighborhood, _briefing.Neighborhood, _briefing.Parameters) = (neighborhood, neighborhood.Number, parameters);
        Movers.Clear();
        Advice.Clear();
    }

    /// <summary>Valid until the next call.</summary>
    public Briefing NextBriefing()
    {
        _briefing.Origin = null;
        _briefing.States.Clear();
        _briefing.Results.Clear();
        allocator.Brief(_briefing);
        return _briefing;
    }

    /// <summary>The neighborhood was lost, so the next briefing restores it.</summary>
    public void Rewind() => allocator.Rewind(Neighborhood.Number);
}
