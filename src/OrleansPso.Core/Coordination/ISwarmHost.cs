namespace OrleansPso.Core.Coordination;

/// <summary>Where a run's particles and neighborhoods live: in this process, or in grains. The step loop reuses every list that it passes.</summary>
internal interface ISwarmHost
{
    /// <summary>Sees each consultation through, in any order or all at once.</summary>
    ValueTask ConsultAsync(List<Consultation> consultations);

    /// <summary>Moves the particles that the consultations have advice for, and gives each new state to <see cref="Coordinator.Moved"/>.</summary>
    ValueTask MoveAsync(List<Consultation> advised);

    /// <summary>Lets each particle accept its outcome, and gives the new states to <see cref="Coordinator.Accepted"/> in this order.</summary>
    ValueTask AcceptAsync(ReadOnlyMemory<int> particles);

    /// <summary>Calls <see cref="Coordinator.Advance"/>, which takes long under a method that compares all pairs of particles.</summary>
    ValueTask AdvanceAsync();

    /// <summary>Lets go of a neighborhood that is closed.</summary>
    void Close(int neighborhood);
}
