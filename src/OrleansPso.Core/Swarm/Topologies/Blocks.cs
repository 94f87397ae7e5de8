namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>
/// Divides a swarm into blocks of particles, each of which one neighborhood guides. On a lattice a block hears only of its own
/// particles and their neighbors. Under any other topology anyone may be anyone's neighbor, so a block hears of all, and there
/// are several only to share the work of measuring distances.
/// </summary>
internal sealed class Blocks
{
    private const int ShortestRun = 8;
    private const int MostThatHearAll = 16;

    // Each block that hears of all is sent the whole swarm in every iteration.
    private const long MostCoordinatesHeard = 8_000_000;

    private readonly LatticeTopology? _lattice;
    private readonly int _run;

    public Blocks(Topology topology, int particles, int dimensions)
    {
        (_lattice, Particles) = (topology as LatticeTopology, particles);

        // A run as long as the neighborhood keeps the number of listeners to a particle constant.
        _run = Math.Max(ShortestRun, _lattice?.Degree ?? 0);
        var runs = ((particles - 1) / _run) + 1;
        Count = _lattice is not null ? runs
            : topology.NeedsPositions ? (int)Math.Clamp(MostCoordinatesHeard / ((long)particles * dimensions), 1, Math.Min(runs, MostThatHearAll))
            : 1;
    }

    public int Particles { get; }

    public int Count { get; }

    /// <summary>Runs of consecutive particles are dealt out to the blocks in turn, so that any stretch of movers gives all of them work.</summary>
    public int BlockOf(int particle) => particle / _run % Count;

    /// <summary>The particles that a block hears of, ascending.</summary>
    public int[] MembersOf(int block) => _lattice is null
        ? [.. Enumerable.Range(0, Particles)]
        : [.. Enumerable.Range(block * _run, Math.Min(_run, Particles - (block * _run))).SelectMany(Linked).Distinct().Order()];

    private IEnumerable<int> Linked(int particle) =>
        Enumerable.Range(0, _lattice!.Degree).Select(link => _lattice.NeighborOf(particle, link, Particles)).Prepend(particle);
}
