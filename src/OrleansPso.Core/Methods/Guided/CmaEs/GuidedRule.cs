using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>The particle's side of the guided method: it thinks of several moves, and makes the one that the shared model expects most of.</summary>
internal sealed class GuidedRule(SwarmSetup setup, GuidedParts parts) : MoveRule(setup)
{
    private const int Leader = 0;
    private const double FlightsAtFullTrust = 4;

    // What a particle remembers: the descent that it last moved in, and the revision of the model that it last led the swarm by.
    private const int DescentSlot = 0;
    private const int RevisionSlot = 1;

    private readonly Mutations _mutations = new(setup.Space);

    public override int MemoryLength => 2;

    public override bool MovesDiscreteVariables => true;

    /// <summary>The descent that a particle's point belongs to. In async mode that may be over by the time the result is in.</summary>
    public static int DescentOf(ParticleState state) => (int)state.Memory[DescentSlot];

    public override void Move(ParticleState state, StepParameters parameters, NeighborhoodBest guide)
    {
        if (parameters.Model is not { } model)
        {
            Placement.Draw(Setup, state);
            return;
        }

        if (DescentOf(state) != model.Descent)
        {
            // The old best would pull it back to the optimum that the swarm has just left.
            (state.Memory[DescentSlot], state.Memory[RevisionSlot], state.BestFitness) = (model.Descent, 0, Fitness.Failed);
        }

        var random = Setup.RandomFor(state, Purpose.Velocity);
        var proposals = new Proposals(Setup, model, _mutations);
        var target = model.Probed is { } probed
            ? proposals.Probe(probed, ref random)
            : TryLead(state, model, ref random) ?? Choose(state, parameters, guide, proposals, ref random);
        FlyTo(state, target);
    }

    /// <summary>Once for each surrogate, one particle goes to its minimum.</summary>
    private double[]? TryLead(ParticleState state, SharedModel model, ref RandomStream random)
    {
        if (state.Index != Leader || model.Surrogate is null || state.Memory[RevisionSlot] == model.Revision || !parts.HasFlag(GuidedParts.Leader))
        {
            return null;
        }

        state.Memory[RevisionSlot] = model.Revision;
        return new ModelSearch(Setup, model, _mutations).Minimum(ref random);
    }

    /// <summary>A draw from the swarm's distribution, unless the surrogate expects more of one of the particle's flights.</summary>
    private double[] Choose(ParticleState state, StepParameters parameters, NeighborhoodBest guide, Proposals proposals, ref RandomStream random)
    {
        var model = parameters.Model!;
        var drawn = proposals.Draw(ref random);
        var flights = parts.HasFlag(GuidedParts.Flights) ? (int)(model.Trust * FlightsAtFullTrust) : 0;
        if (model.Surrogate is null || flights == 0)
        {
            return drawn;
        }

        var (predictor, weights) = (new Predictor(Setup, model.SearchDistribution.Layout, model.Surrogate), WeightsFor(state, parameters));
        var (chosen, expected) = (drawn, predictor.Predict(drawn));
        for (var i = 0; i < flights; i++)
        {
            var flown = proposals.Flight(state, guide, weights, labels: drawn, ref random);
            var fitness = predictor.Predict(flown);
            (chosen, expected) = fitness.IsBetterThan(expected) ? (flown, fitness) : (chosen, expected);
        }

        return chosen;
    }

    /// <summary>The velocity is the step taken. Only the user's limit on it keeps a particle from its target.</summary>
    private void FlyTo(ParticleState state, double[] target)
    {
        for (var d = 0; d < target.Length; d++)
        {
            var step = target[d] - state.Position[d];
            state.Velocity[d] = Setup.Space.VariableAt(d).IsOrdered ? Setup.Flight.Limit(d, step) : 0;
            state.Position[d] = state.Velocity[d] == step || state.Velocity[d] == 0 ? target[d] : state.Position[d] + state.Velocity[d];
        }
    }
}
