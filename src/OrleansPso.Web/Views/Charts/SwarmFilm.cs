using OrleansPso.Core.Space;

namespace OrleansPso.Web.Views.Charts;

/// <summary>
/// The swarm as a series of frames, rebuilt from the journal. A frame ends when any particle begins a new iteration, which suits
/// the ragged iterations of an asynchronous run too. A point answered from the cache has no row, so its particle stays where it was.
/// </summary>
internal sealed class SwarmFilm
{
    private const int MostPlacements = 4800;
    private const int LeastFrames = 16;
    private const int MostFrames = 160;
    private const int MostSpreads = 300;

    private readonly SearchSpace _space;
    private readonly SortedDictionary<int, Placement> _swarm = [];
    private readonly Thinned<Frame> _frames;
    private readonly Thinned<Spread> _spreads = new(MostSpreads, Thinning.DenseAtStart);
    private readonly int _particleLimit;
    private int _particles;
    private int _size = int.MaxValue;
    private long _iteration;
    private long _evaluations;
    private Visit? _best;

    /// <param name="space">The run's variables.</param>
    /// <param name="coordinates">About how many coordinates of positions may be kept, over all frames.</param>
    public SwarmFilm(SearchSpace space, int coordinates)
    {
        _space = space;
        var placements = Math.Min(MostPlacements, coordinates / Math.Min(space.Dimensions, Visit.MostColumns));
        _particleLimit = Math.Max(2, placements / LeastFrames);
        _frames = new(placements, Thinning.DenseAtStart, frame => Math.Max(frame.Swarm.Length, placements / MostFrames));
    }

    /// <summary>Takes the next evaluation, and the run's best with that one counted.</summary>
    public void Add(Visit visit, Visit? best)
    {
        if (visit.Iteration > _iteration && _evaluations > 0)
        {
            _frames.Offer(CurrentFrame);
            _spreads.Offer(CurrentSpread);
        }

        (_iteration, _evaluations, _best) = (Math.Max(_iteration, visit.Iteration), visit.Evaluation, best);
        _particles = Math.Max(_particles, visit.Particle + 1);
        if (visit.Particle < Math.Min(_particleLimit, _size))
        {
            var last = _swarm.GetValueOrDefault(visit.Particle);
            var previous = last?.Position.Iteration == visit.Iteration - 1 ? last.Position : null;
            _swarm[visit.Particle] = new(visit, previous, visit.Improves(last?.Best) ? visit : last?.Best);
        }
    }

    /// <summary>The particles that the swarm has shed leave the picture.</summary>
    public void Resize(int particles)
    {
        _size = particles;
        _swarm.Keys.Where(particle => particle >= particles).ToList().ForEach(particle => _swarm.Remove(particle));
    }

    /// <summary>The frames in the given columns, or else in the first two that vary, preferring ordered ones.</summary>
    public View Show(IReadOnlyCollection<int> columns)
    {
        List<Frame> frames = _evaluations > 0 ? [.. _frames.Items, CurrentFrame()] : [];
        List<Visit?> visits = [.. frames.SelectMany(frame => frame.Swarm.SelectMany(Visits).Prepend(frame.Best))];
        int[] first = [.. Diversity.VaryingColumns(_space).OrderBy(column => !_space.VariableAt(column).IsOrdered).DefaultIfEmpty(0).Take(2)];
        return new(
            [.. frames.Select(Describe)],
            (columns.Count > 0 ? columns : first).Distinct().ToDictionary(column => column, column => Pack(visit => visit.Point[column])),
            Pack(visit => visit.Value),
            first,
            _particles,
            _particleLimit);

        byte[] Pack(Func<Visit, double> number) => Packed.Doubles(visits.Select(visit => visit is null ? double.NaN : number(visit)));
        static Visit?[] Visits(Placement placement) => [placement.Position, placement.Previous, placement.Best];
    }

    public Spread[] ShowDiversity() => _evaluations > 0 ? [.. _spreads.Items, CurrentSpread()] : [];

    private static FrameView Describe(Frame frame) => new(
        frame.Iteration,
        frame.Evaluations,
        [.. frame.Swarm.Select(placement => placement.Position.Particle)],
        string.Concat(frame.Swarm.Select(placement => placement.Position.State)));

    private Frame CurrentFrame() => new(_iteration, _evaluations, _best, [.. _swarm.Values]);

    private Spread CurrentSpread() => new(_evaluations, Diversity.Of(_space, [.. _swarm.Values.Select(placement => placement.Position.Point)]));

    /// <summary>Each column holds, for each frame, gBest and then each particle's position, previous position and pBest.</summary>
    public sealed record View(FrameView[] Frames, Dictionary<int, byte[]> Columns, byte[] Values, int[] FirstColumns, int Particles, int ParticleLimit);

    public sealed record FrameView(long Iteration, long Evaluations, int[] Particles, string States);

    public sealed record Spread(long Evaluations, double Share);

    private sealed record Placement(Visit Position, Visit? Previous, Visit? Best);

    private sealed record Frame(long Iteration, long Evaluations, Visit? Best, Placement[] Swarm);
}
