using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Answers;

/// <summary>The points that a noisy run has chosen, their draws since, and the ranking of the means of those.</summary>
internal sealed class Finalists(int dimensions)
{
    private List<Draws> _chosen = [];

    // Those of the answer. They are the earlier finalists until one of the chosen has two draws.
    private List<Draws> _confirmed = [];
    private Leaderboard? _means;

    public bool AreChosen => _chosen.Count > 0;

    public IReadOnlyList<double[]> Points => _chosen.ConvertAll(draws => draws.Point);

    /// <summary>Null until a finalist has two draws.</summary>
    public Leaderboard? Means => _confirmed.Count == 0 ? null : _means ??= RankMeans();

    public Draws? DrawsAt(double[] point) => _confirmed.Find(draws => draws.Point.AsSpan().SequenceEqual(point));

    /// <summary>From now on the results at these points make the answer.</summary>
    public void Choose(List<double[]> points) => _chosen = points.ConvertAll(point => new Draws(point));

    public void Offer(TrialId id, ReadOnlySpan<double> point, in Outcome outcome)
    {
        foreach (var draws in _chosen)
        {
            if (outcome.IsSuccess && point.SequenceEqual(draws.Point))
            {
                draws.Add(id, outcome);
                ConfirmChosen();
            }
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(_chosen, draws => draws.Write(writer));
        writer.WriteList(_chosen.Exists(HasMean) ? [] : _confirmed, draws => draws.Write(writer));
    }

    public void Read(BinaryReader reader)
    {
        _chosen = reader.ReadList(Draws.Read);
        _confirmed = reader.ReadList(Draws.Read);
        ConfirmChosen();
    }

    private static bool HasMean(Draws draws) => draws.Count > 1;

    private void ConfirmChosen()
    {
        if (_chosen.Exists(HasMean))
        {
            _confirmed = _chosen.FindAll(HasMean);
            _means = null;
        }
    }

    private Leaderboard RankMeans()
    {
        var means = new Leaderboard(dimensions);
        foreach (var mean in _confirmed.Select(draws => draws.Mean()))
        {
            means.Offer(mean.Id, mean.Point, mean.Outcome);
        }

        return means;
    }
}
