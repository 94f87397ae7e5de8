using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Messages;

/// <summary>
/// What the coordinator tells a neighborhood: the news since its last briefing, and who is about to move. News too large for
/// one message comes in several briefings, of which only the last is complete.
/// </summary>
internal sealed class Briefing : IWritable
{
    /// <summary>The neighborhood's number.</summary>
    public int Neighborhood { get; set; }

    /// <summary>Set when the neighborhood is new or was lost: it begins again from this, and the news brings it up to date.</summary>
    public Snapshot? Origin { get; set; }

    /// <summary>For a topology: its members that have had an outcome.</summary>
    public List<ParticleState> States { get; private init; } = [];

    /// <summary>For a search: the run's results, oldest first.</summary>
    public List<SharedResult> Results { get; private init; } = [];

    /// <summary>For a search: the best result that has come to it along the ring.</summary>
    public Observation? RingBest { get; set; }

    /// <summary>For a search: how many particles it is allotted.</summary>
    public int Particles { get; set; }

    /// <summary>For a search: whether the run has given up every move whose result has not come with this news.</summary>
    public bool HasLostMoves { get; set; }

    /// <summary>Whether this is all the news, so that the movers are to be answered.</summary>
    public bool IsComplete { get; set; }

    public StepParameters Parameters { get; set; } = new();

    public List<Mover> Movers { get; private init; } = [];

    public static Briefing Read(BinaryReader reader) => new()
    {
        Neighborhood = reader.ReadInt32(),
        Origin = reader.ReadOptional(Snapshot.Read),
        States = reader.ReadList(ParticleState.Read),
        Results = reader.ReadList(SharedResult.Read),
        RingBest = reader.ReadOptional(Observation.Read),
        Particles = reader.ReadInt32(),
        HasLostMoves = reader.ReadBoolean(),
        IsComplete = reader.ReadBoolean(),
        Parameters = StepParameters.Read(reader),
        Movers = reader.ReadList(Mover.Read),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Neighborhood);
        writer.WriteOptional(Origin);
        writer.WriteList(States, state => state.Write(writer));
        writer.WriteList(Results, result => result.Write(writer));
        writer.WriteOptional(RingBest);
        writer.Write(Particles);
        writer.Write(HasLostMoves);
        writer.Write(IsComplete);
        Parameters.Write(writer);
        writer.WriteList(Movers, mover => mover.Write(writer));
    }

    /// <summary>A copy to send, since the step loop reuses its own.</summary>
    public Briefing Clone(bool withMoverStates) => new()
    {
        Neighborhood = Neighborhood,
        Origin = Origin,
        States = [.. States],
        Results = [.. Results],
        RingBest = RingBest,
        Particles = Particles,
        HasLostMoves = HasLostMoves,
        IsComplete = IsComplete,
        Parameters = Parameters.Clone(),
        Movers = IsComplete ? Movers.ConvertAll(mover => withMoverStates ? mover : mover with { State = null }) : [],
    };
}
