using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Web.Views.Charts;

/// <summary>Each neighborhood's best and particles over the run. A particle counts for the neighborhood that its latest result came from.</summary>
internal sealed class NeighborhoodHistory
{
    private const int MostShown = 32;
    private const int MostMoments = 150;

    private readonly SortedDictionary<int, Track> _tracks = [];
    private readonly Dictionary<int, Track?> _trackOfParticle = [];
    private int _total;
    private int _size = int.MaxValue;

    /// <param name="visit">The next evaluation.</param>
    /// <param name="neighborhood">Null in what release 1 has stored.</param>
    /// <param name="best">The run's best with that one counted.</param>
    public void Add(Visit visit, NeighborhoodId? neighborhood, Visit? best)
    {
        if (neighborhood is null)
        {
            return;
        }

        _total = Math.Max(_total, neighborhood.Number + 1);
        var track = _tracks.GetValueOrDefault(neighborhood.Number) ?? TryAdd(neighborhood, best);
        if (visit.Particle < _size)
        {
            _trackOfParticle.GetValueOrDefault(visit.Particle)?.Particles -= 1;
            _trackOfParticle[visit.Particle] = track;
            track?.Particles += 1;
        }

        track?.Add(visit);
    }

    /// <summary>A particle that the swarm has shed makes no more results, and must not count for ever.</summary>
    public void Resize(int particles)
    {
        _size = particles;
        foreach (var particle in _trackOfParticle.Keys.Where(particle => particle >= particles).ToList())
        {
            _trackOfParticle.Remove(particle, out var track);
            track?.Particles -= 1;
        }
    }

    public View Show() => new(_total, [.. _tracks.Values.Select(track => track.Show())]);

    /// <summary>Makes room by dropping the oldest that has no particles left, but never the one that found the run's best.</summary>
    private Track? TryAdd(NeighborhoodId neighborhood, Visit? best)
    {
        if (_tracks.Count == MostShown && _tracks.Values.FirstOrDefault(track => track.Particles == 0 && track.Best != best) is { } oldest)
        {
            _tracks.Remove(oldest.Id.Number);
        }

        return _tracks.Count < MostShown ? _tracks[neighborhood.Number] = new Track(neighborhood) : null;
    }

    public sealed record View(int Total, TrackView[] Shown);

    public sealed record TrackView(int Number, string Kind, long Evaluations, int MostParticles, double? Best, bool IsFeasible, Moment[] Moments);

    public sealed record Moment(long Evaluation, int Particles, double? Best);

    private sealed class Track(NeighborhoodId id)
    {
        private readonly Thinned<Moment> _moments = new(MostMoments, Thinning.DenseAtStart);
        private Moment? _latest;
        private long _evaluations;
        private int _mostParticles;

        public NeighborhoodId Id => id;

        public int Particles { get; set; }

        public Visit? Best { get; private set; }

        public void Add(Visit visit)
        {
            (_evaluations, Best) = (_evaluations + 1, visit.Improves(Best) ? visit : Best);
            (_mostParticles, _latest) = (Math.Max(_mostParticles, Particles), new(visit.Evaluation, Particles, Best?.Value));
            _moments.Offer(() => _latest);
        }

        public TrackView Show() => new(id.Number, id.Kind, _evaluations, _mostParticles, Best?.Value, Best?.IsFeasible == true, [.. _moments.Items.Append(_latest!).Distinct()]);
    }
}
