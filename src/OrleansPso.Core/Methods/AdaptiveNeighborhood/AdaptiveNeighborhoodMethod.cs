using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Methods.AdaptiveNeighborhood;

/// <summary>The rule of MATLAB's <c>particleswarm</c>: while the best does not improve, neighborhoods grow and the inertia falls.</summary>
internal sealed class AdaptiveNeighborhoodMethod : SwarmMethod
{
    private const double LeastInertia = 0.1;
    private const double MostInertia = 1.1;

    public override SwarmOptions Defaults(SwarmProblem problem) => new()
    {
        Particles = Math.Min(100, 10 * problem.Space.Dimensions),
        Topology = new RandomOthers(),
        Inertia = new AdaptedInertia(),
        Cognitive = 1.49,
        Social = 1.49,
    };

    public override Adaptation CreateAdaptation(SwarmSetup setup) => new StallAdaptation(setup.Particles);

    public override bool ComparesPairs(SwarmSettings settings) => settings.Topology is RandomOthers;

    private sealed class RandomOthers : Topology
    {
        internal override bool IncludesSelf => false;

        internal override void Choose(int particle, StepParameters parameters, Informants informants) =>
            RandomTopology.Draw(parameters.Neighbors, particle, parameters, informants);
    }

    private sealed class StallAdaptation(int particles) : Adaptation
    {
        private readonly int _fewest = Math.Max(2, particles / 4);
        private long _stalls;

        public override void Start(StepParameters parameters) => (parameters.Inertia, parameters.Neighbors) = (MostInertia, _fewest);

        public override void EndIteration(StepParameters parameters, in IterationEnd iteration)
        {
            if (iteration.Improved)
            {
                _stalls = Math.Max(0, _stalls - 1);
                var change = _stalls < 2 ? 2 : _stalls > 5 ? 0.5 : 1;
                (parameters.Inertia, parameters.Neighbors) = (Math.Clamp(parameters.Inertia * change, LeastInertia, MostInertia), _fewest);
            }
            else
            {
                _stalls++;
                parameters.Neighbors = Math.Min(particles, parameters.Neighbors + _fewest);
            }
        }

        public override void Write(BinaryWriter writer) => writer.Write(_stalls);

        public override void Read(BinaryReader reader) => _stalls = reader.ReadInt64();
    }
}
