using OrleansPso.Core.Methods.Constriction;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Methods.FullyInformed;

/// <summary>Mendes, Kennedy and Neves 2004: v ← χ·(w·v + Σ r_k·(c1 + c2)/K·(p_k − x)) over the K bests of the neighborhood.</summary>
internal sealed class FullyInformedMethod : ConstrictionMethod
{
    public override SwarmOptions Defaults(SwarmProblem problem) => base.Defaults(problem) with { Topology = Topology.VonNeumann };

    public override MoveRule CreateRule(SwarmSetup setup) => new Rule(setup);

    public override bool ComparesPairs(SwarmSettings settings) => settings.Topology is GlobalTopology;

    private sealed class Rule(SwarmSetup setup) : MoveRule(setup), IFullyInformedRule
    {
        public override bool TakesProposals => true;

        public void ProposeVelocity(in Mover mover, StepParameters parameters, List<double[]> bests, double[] velocity)
        {
            var state = mover.State!;
            var weights = Setup.WeightsFor(state, mover.Iteration, parameters).Constricted();
            var pull = (weights.Cognitive + weights.Social) / bests.Count;
            var random = Setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            var perDimension = Setup.Settings.Randomness == Randomness.PerDimension;
            for (var d = 0; d < velocity.Length; d++)
            {
                velocity[d] = state.Velocity[d] * weights.Inertia;
            }

            foreach (var best in bests)
            {
                var r = 0.0;
                for (var d = 0; d < best.Length; d++)
                {
                    r = perDimension || d == 0 ? random.NextDouble() : r;
                    velocity[d] += pull * r * (best[d] - state.Position[d]);
                }
            }
        }

        public override void Move(ParticleState state, StepParameters parameters, in NeighborhoodBest lBest)
        {
            lBest.Proposal.AsSpan().CopyTo(state.Velocity);
            Fly(state, lBest.Steering);
        }
    }
}
