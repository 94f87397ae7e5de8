using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>Holds a position, a velocity and a best, and moves itself. Moves and outcomes alternate.</summary>
internal sealed class Particle(SwarmSetup setup, ParticleState restored)
{
    public Particle(SwarmSetup setup, int index)
        : this(setup, ParticleState.Unplaced(index, setup.Space.Dimensions, setup.Rule.MemoryLength))
    {
    }

    public ParticleState State { get; } = restored;

    /// <summary>Goes to the next point. The first move places the particle.</summary>
    public void Move(StepParameters parameters, NeighborhoodBest guide)
    {
        var state = State;
        state.Iteration++;
        var start = Placement.StartFor(setup, state);

        // Where every point it has heard of has failed, there is nothing to fly toward.
        if (state.Iteration == 1 || start is not null || guide.BestFitness.IsFailed)
        {
            Placement.Draw(setup, state);
            var random = setup.RandomFor(state, Purpose.Decoding);
            setup.Decoder.Place(state.Position, state.Point, start, ref random);
            return;
        }

        setup.Rule.Move(state, parameters, guide);
        if (setup.Decoder.IsPlain && state.Repeats == 0)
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

    private void Land(NeighborhoodBest guide)
    {
        var random = setup.RandomFor(State, Purpose.Decoding);
        if (!setup.Rule.MovesDiscreteVariables)
        {
            setup.Decoder.Discrete.Apply(State.Position, State.BestPosition, guide.Best, ref random);
        }

        setup.Decoder.Finish(State, ref random);
    }
}
