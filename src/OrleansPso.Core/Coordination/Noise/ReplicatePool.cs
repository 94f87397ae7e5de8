using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Coordination.Noise;

/// <summary>The most promising points of a noisy run, each with all its draws. A point that has done well often ranks above one lucky draw.</summary>
internal sealed class ReplicatePool(int constraints)
{
    private const int Kept = 64;

    private readonly OrderedDictionary<Fingerprint, Replicates> _points = [];

    public void Add(double[] point, in Outcome outcome)
    {
        var key = Fingerprint.Of(point);
        _points[key] = (_points.GetValueOrDefault(key) ?? Replicates.None([.. point], constraints)).With(outcome);
        if (_points.Count == 2 * Kept)
        {
            Keep(Ranked().Take(Kept).Select(each => each.Draws));
        }
    }

    /// <summary>Those that have not failed, the best first, by their means plus a standard error.</summary>
    public List<(Replicates Draws, Fitness Fitness)> Ranked()
    {
        var variances = _points.Count == 0 ? [] : Replicates.PooledVariances(_points.Values);
        return
        [
            .. _points.Values.Select(each => (Draws: each, Fitness: each.Bound(variances, errors: 1)))
                .Where(each => !each.Fitness.IsFailed).OrderBy(each => each.Fitness, Observation.BestFirst),
        ];
    }

    public void Write(BinaryWriter writer) => writer.WriteList(_points.Values, each => each.Write(writer));

    public void Read(BinaryReader reader) => Keep(reader.ReadList(Replicates.Read));

    private void Keep(IEnumerable<Replicates> points)
    {
        _points.Clear();
        points.ToList().ForEach(each => _points[Fingerprint.Of(each.Point)] = each);
    }
}
