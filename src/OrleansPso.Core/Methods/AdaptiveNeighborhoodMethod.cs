namespace OrleansPso;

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

        internal override void Choose(int particle, Directive directive, Informants informants) =>
            RandomTopology.Draw(directive.Neighbors, particle, directive, informants);
    }

    private sealed class StallAdaptation(int particles) : Adaptation
    {
        private readonly int _fewest = Math.Max(2, particles / 4);
        private long _stalls;

        public override void Start(Directive directive) => (directive.Inertia, directive.Neighbors) = (MostInertia, _fewest);

        public override void EndIteration(Directive directive, in IterationEnd iteration)
        {
            if (iteration.Improved)
            {
                _stalls = Math.Max(0, _stalls - 1);
                var change = _stalls < 2 ? 2 : _stalls > 5 ? 0.5 : 1;
                (directive.Inertia, directive.Neighbors) = (Math.Clamp(directive.Inertia * change, LeastInertia, MostInertia), _fewest);
            }
            else
            {
                _stalls++;
                directive.Neighbors = Math.Min(particles, directive.Neighbors + _fewest);
            }
        }

        public override void Write(BinaryWriter writer) => writer.Write(_stalls);

        public override void Read(BinaryReader reader) => _stalls = reader.ReadInt64();
    }
}
