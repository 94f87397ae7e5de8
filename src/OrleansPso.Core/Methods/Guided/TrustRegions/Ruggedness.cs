using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>
/// Tells a small dip from a basin. In a dip the models curve far more than the objective does on the whole, so they would put
/// the search's first results, which lie wide apart, far too high.
/// </summary>
internal sealed class Ruggedness(TrustRegion region, TrustRegionTuning tuning)
{
    private List<Observation> _first = [];
    private int _batchesInDip;

    public bool IsEvident => _batchesInDip >= tuning.BatchesInDip;

    public void Note(IEnumerable<Observation> batch)
    {
        _first.AddRange(batch.Where(result => result.Fitness.HasValue).Take(region.Frame.Rank + 2 - _first.Count));
        _batchesInDip = IsInDip() ? _batchesInDip + 1 : 0;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(_first, result => result.Write(writer));
        writer.Write(_batchesInDip);
    }

    public void Read(BinaryReader reader)
    {
        _first = reader.ReadList(Observation.Read);
        _batchesInDip = reader.ReadInt32();
    }

    /// <summary>Never with constraints, beside which the first results may well be lower.</summary>
    private bool IsInDip()
    {
        if (region is not { Models: { Constraints.Count: 0 } models, Centre.Fitness.Value: var least, Surrogate.Transform: var transform })
        {
            return false;
        }

        var bowl = models.Objective with { Gradient = new double[region.Frame.Rank] };
        var slope = Math.Exp(transform.LogSlope(Math.Max(least, transform.Floor))) / transform.Unit;
        var above = _first.FindAll(result => result.Fitness.Value > least);
        return 2 * above.Count(IsExaggerated) > above.Count;

        bool IsExaggerated(Observation result)
        {
            var place = region.Frame.Whitened(result.Position);
            var ratio = Math.Abs(bowl.RiseTo(place)) / slope / (result.Fitness.Value - least);
            return ratio > Math.Max(tuning.LeastExaggeration, tuning.LeastSlopeExaggeration * VectorSums.Length(place));
        }
    }
}
