using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided;

/// <summary>The particle's side of the guided method: it flies to the position that its search proposes.</summary>
internal sealed class GuidedRule(SwarmSetup setup) : MoveRule(setup)
{
    public override bool TakesProposals => true;

    public override bool MovesDiscreteVariables => true;

    /// <summary>The velocity is the step taken. Only the user's limit on it keeps a particle from its target.</summary>
    public override void Move(ParticleState state, StepParameters parameters, in NeighborhoodBest lBest)
    {
        var target = lBest.Proposal!;
        if (state.ReportedBest is null)
        {
            // It has only just joined the swarm, and comes from nowhere.
            target.CopyTo(state.Position, 0);
            target.CopyTo(state.BestPosition, 0);
        }

        for (var d = 0; d < target.Length; d++)
        {
            // A model that has broken down must not lead out of the bounds.
            var to = double.IsFinite(target[d]) ? target[d] : state.Position[d];
            var step = to - state.Position[d];
            state.Velocity[d] = Setup.Space.VariableAt(d).IsOrdered ? Setup.PositionUpdate.Limit(d, step) : 0;
            state.Position[d] = state.Velocity[d] == step || state.Velocity[d] == 0 ? to : state.Position[d] + state.Velocity[d];
        }
    }
}
