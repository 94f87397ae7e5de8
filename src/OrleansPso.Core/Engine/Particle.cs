namespace OrleansPso;

/// <summary>Holds a position, a velocity and a best, and moves itself. Moves and outcomes alternate.</summary>
internal sealed class Particle(SwarmSetup setup, ParticleState restored)
{
    public Particle(SwarmSetup setup, int index)
        : this(setup, ParticleState.Unplaced(index, setup.Space.Dimensions, setup.Rule.MemoryLength))
    {
    }

    public ParticleState State { get; } = restored;

    /// <summary>Goes to the next point. The first move places the particle.</summary>
    public void Move(Directive directive, Guide guide)
    {
        var state = State;
        state.Iteration++;
        var start = Placement.StartFor(setup, state);

        // Where every point it has heard of has failed, there is nothing to fly toward.
        if (state.Iteration == 1 || start is not null || guide.BestFitness.IsFailed)
        {
            Placement.Draw(setup, state);
            var random = setup.RandomFor(state, Purpose.Landing);
            setup.Landing.Place(state.Position, state.Point, start, ref random);
            return;
        }

        setup.Rule.Move(state, directive, guide);
        if (setup.Landing.IsPlain && state.Repeats == 0)
        {
            state.Position.AsSpan().CopyTo(state.Point);
        }
        else
        {
            Land(guide);
        }
    }

    /// <summary>Learns how good the last point was.</summary>
    public void Accept(in Outcome outcome)
    {
        var state = State;
        state.Fitness = outcome.Fitness;
        state.Repeats = outcome.Kind == OutcomeKind.Evaluated ? 0 : state.Repeats + 1;

        // Discrete variables make plateaus, which a best can only cross by moving on a tie.
        var movesOnTie = !setup.Space.IsPlain || state.BestFitness.IsFailed;
        if (outcome.Fitness.IsBetterThan(state.BestFitness) || (movesOnTie && outcome.Fitness == state.BestFitness))
        {
            state.BestFitness = outcome.Fitness;
            state.Position.AsSpan().CopyTo(state.BestPosition);
        }
    }

    private void Land(Guide guide)
    {
        var random = setup.RandomFor(State, Purpose.Landing);
        if (!setup.Rule.MovesDiscreteVariables)
        {
            setup.Landing.Discrete.Apply(State.Position, State.BestPosition, guide.Best, ref random);
        }

        setup.Landing.Finish(State, ref random);
    }
}
