using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>Moves a particle and updates its best, both in place in its state. Moves and outcomes alternate.</summary>
internal readonly struct Particle(SwarmSetup setup, ParticleState state)
{
    private const int MovesPerCheck = 4;

    /// <param name="setup">The run.</param>
    /// <param name="index">The particle's number.</param>
    /// <param name="state">Its state, or null before its first move.</param>
    public Particle(SwarmSetup setup, int index, ParticleState? state)
        : this(setup, state ?? ParticleState.Unplaced(index, setup.Space.Dimensions, setup.Settings.NeedsMotion, setup.Decoder.IsPlain))
    {
    }

    public ParticleState State => state;

    /// <summary>Goes to the next point.</summary>
    public void Move(in Mover mover, StepParameters parameters, in NeighborhoodBest lBest)
    {
        state.Iteration = mover.Iteration;

        // Before any point has succeeded there is nothing to fly toward.
        if (mover.Start >= 0 || lBest.Position is null)
        {
            Placement.Draw(setup, state, parameters.SwarmSize);
            var random = setup.RandomFor(state, Purpose.Decoding);
            setup.Decoder.Place(state.Position, state.Point, mover.Target ?? (mover.Start >= 0 ? setup.Starts[mover.Start] : null), ref random);
            return;
        }

        if (setup.Shape.IsNoisy && ChecksBest())
        {
            var random = setup.RandomFor(state, Purpose.Decoding);
            state.BestPosition.AsSpan().CopyTo(state.Position);
            setup.Decoder.Settle(state.Position, state.Point, [], ref random);
            return;
        }

        setup.Rule.Move(state, parameters, lBest);
        if (!setup.Decoder.IsPlain || state.Repeats > 0)
        {
            Decode(lBest.Position);
        }
        else if (state.Point != state.Position)
        {
            state.Position.AsSpan().CopyTo(state.Point);
        }
    }

    /// <summary>Learns how good the last point was.</summary>
    public void Accept(in Outcome outcome)
    {
        state.Fitness = outcome.Fitness;
        state.Repeats = outcome.Kind == OutcomeKind.Evaluated ? 0 : state.Repeats + 1;

        // Discrete variables make plateaus, which a best can only cross by moving on a tie.
        var movesOnTie = !setup.Space.IsPlain || state.BestFitness.IsFailed;
        if (setup.Shape.IsNoisy && outcome.Fitness.HasValue && state.BestFitness.HasValue && state.Position.AsSpan().SequenceEqual(state.BestPosition))
        {
            state.BestFitness = new((state.BestFitness.Value / 2) + (outcome.Fitness.Value / 2), (state.BestFitness.Violation / 2) + (outcome.Fitness.Violation / 2));
        }
        else if (outcome.Fitness.IsBetterThan(state.BestFitness) || (movesOnTie && outcome.Fitness == state.BestFitness))
        {
            state.BestFitness = outcome.Fitness;
            state.Position.AsSpan().CopyTo(state.BestPosition);
        }

        state.ReportedBest = state.BestFitness;
        if (state.ReportedPosition.Length > 0)
        {
            state.Position.AsSpan().CopyTo(state.ReportedPosition);
            state.Velocity.AsSpan().CopyTo(state.ReportedVelocity);
        }
    }

    /// <summary>Under noise a pBest is a lucky draw, which would hold the particle for ever. Where no model smooths that, it is drawn again now and then, and averaged.</summary>
    private bool ChecksBest() => !setup.FitsModels && state.BestFitness.HasValue && (state.Iteration + state.Index) % MovesPerCheck == 0;

    private void Decode(double[] lBest)
    {
        var random = setup.RandomFor(state, Purpose.Decoding);
        if (!setup.Rule.MovesDiscreteVariables)
        {
            setup.Decoder.Discrete.Apply(state.Position, state.BestPosition, lBest, ref random);
        }

        setup.Decoder.Finish(state, ref random);
    }
}
