using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Methods.AdaptiveNeighborhood;

/// <summary>The rule of MATLAB's <c>particleswarm</c>: while the best does not improve, neighborhoods grow and the inertia falls.</summary>
internal sealed class AdaptiveNeighborhoodMethod : SwarmMethod
{
    // The places of the adapted values.
    private const int InertiaPlace = 0;
    private const int NeighborsPlace = 1;
    private const int StallsPlace = 2;

    private const double LeastInertia = 0.1;
    private const double MostInertia = 1.1;

    public override SwarmOptions Defaults(SwarmProblem problem) => new()
    {
        Particles = Math.Min(100, 10 * problem.Space.Dimensions),
        Topology = new RandomOthers(),
        Inertia = new AdaptedInertia(InertiaPlace),
        Cognitive = 1.49,
        Social = 1.49,
    };

    public override Adaptation CreateAdaptation(SwarmSetup setup) => new StallAdaptation();

    public override bool ComparesPairs(SwarmSettings settings) => settings.Topology is RandomOthers;

    private sealed class RandomOthers : Topology
    {
        internal override string Name => RandomTopology.Kind.Name;

        internal override bool IncludesSelf => false;

        internal override void Choose(int particle, StepParameters parameters, Informants informants) =>
            RandomTopology.Draw((int)parameters.Adapted[NeighborsPlace], particle, parameters, informants);
    }

    private sealed class StallAdaptation : Adaptation
    {
        public override double[] Start(int swarmSize) => [MostInertia, FewestNeighbors(swarmSize), 0];

        public override void EndIteration(StepParameters parameters, ReadOnlySpan<ParticleState?> swarm, bool improved)
        {
            var (adapted, fewest) = (parameters.Adapted, FewestNeighbors(swarm.Length));
            if (improved)
            {
                var stalls = adapted[StallsPlace] = Math.Max(0, adapted[StallsPlace] - 1);
                var change = stalls < 2 ? 2 : stalls > 5 ? 0.5 : 1;
                (adapted[InertiaPlace], adapted[NeighborsPlace]) = (Math.Clamp(adapted[InertiaPlace] * change, LeastInertia, MostInertia), fewest);
            }
            else
            {
                adapted[StallsPlace]++;
                adapted[NeighborsPlace] = Math.Min(swarm.Length, adapted[NeighborsPlace] + fewest);
            }
        }

        private static int FewestNeighbors(int swarmSize) => Math.Max(2, swarmSize / 4);
    }
}
