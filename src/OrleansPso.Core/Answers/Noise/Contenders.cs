using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>The most promising points of a noisy run, each with all its draws. It says which of them are drawn again at the end.</summary>
internal abstract class Contenders(ResultShape shape, ConfirmationBudget budget)
{
    private const int Kept = 64;

    private readonly OrderedDictionary<Fingerprint, Replicates> _points = [];

    public ConfirmationBudget Budget => budget;

    protected ResultShape Shape => shape;

    protected IReadOnlyList<Replicates> All => _points.Values;

    public void Add(double[] point, in Outcome outcome)
    {
        var key = Fingerprint.Of(point);
        var before = _points.GetValueOrDefault(key) ?? Replicates.None([.. point], shape);
        _points[key] = before.With(outcome);
        if (_points.Count == 2 * Kept)
        {
            KeepOnly(Shortlist(Kept));
        }
    }

    /// <summary>The first goal and the constraints of the most promising one, seen with some caution.</summary>
    public Fitness BestFitness() => Shortlist(1) is [var best] ? best.Bound(Replicates.PooledVariances(All), errors: 1) : Fitness.Failed;

    /// <param name="modelled">The points that a search's model takes for the best, with what it expects there.</param>
    /// <param name="fallback">The point to enter if there is no other.</param>
    /// <param name="draws">How many the confirmation has in all.</param>
    public abstract Nomination Nominate(IReadOnlyList<ScoredTrial> modelled, double[] fallback, long draws);

    public void Write(BinaryWriter writer) => writer.WriteList(_points.Values, each => each.Write(writer));

    public void Read(BinaryReader reader) => KeepOnly(reader.ReadList(_ => Replicates.Read(reader, shape)));

    /// <summary>At most so many, the most promising first, and none that mostly fails.</summary>
    protected abstract List<Replicates> Shortlist(int count);

    private void KeepOnly(List<Replicates> points)
    {
        _points.Clear();
        foreach (var each in points)
        {
            _points[Fingerprint.Of(each.Point)] = each;
        }
    }
}

/// <summary>How a confirmation begins: with a race for its one finalist, or with its finalists at once.</summary>
internal sealed record Nomination(Race? Race, List<double[]> Finalists);
