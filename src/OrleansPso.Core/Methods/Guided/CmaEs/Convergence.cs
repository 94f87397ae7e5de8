using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>Watches the median result of each batch for signs that a search has no more to gain.</summary>
internal sealed class Convergence(int rank)
{
    private const int LevelBatches = 5;
    private const double Precision = 1e-13;

    // A search whose results vary by this share of their distance from the record will not catch up.
    private const double HopelessShare = 0.01;
    private const int StallBatches = 20;
    private const int StallResultsPerDimension = 30;

    private List<Fitness> _medians = [];
    private int _sinceImproved;
    private int _window = StallBatches;

    public void Note(Fitness median, bool improved, int batchSize)
    {
        _window = StallBatches + (StallResultsPerDimension * rank / batchSize);
        _medians.Add(median);
        _medians.RemoveRange(0, Math.Max(0, _medians.Count - (2 * _window)));
        _sinceImproved = improved ? 0 : _sinceImproved + 1;
    }

    /// <summary><paramref name="record"/> is the best that the search has heard of. Call it right after <see cref="Note"/>.</summary>
    public bool IsReached(SearchDistribution distribution, Fitness best, Fitness record) =>
        HasLevelled(best, record) || HasStalled() || (_sinceImproved >= LevelBatches && SpreadLimits.HasCollapsed(distribution));

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(_medians, median => median.Write(writer));
        writer.Write(_sinceImproved);
    }

    public void Read(BinaryReader reader) => (_medians, _sinceImproved) = (reader.ReadList(Fitness.Read), reader.ReadInt32());

    private static Fitness Median(List<Fitness> values) => values.Order(Observation.BestFirst).ElementAt(values.Count / 2);

    private bool HasLevelled(Fitness best, Fitness record)
    {
        var tolerance = Math.Max(Precision * Math.Abs(Level(best)), HopelessShare * (Level(best) - Level(record)));
        return _medians.Count >= LevelBatches && _medians.TakeLast(LevelBatches).All(median => Math.Abs(Level(median) - Level(best)) <= tolerance);

        // Until something is feasible, violations are what the search minimizes.
        double Level(Fitness fitness) => best.IsFeasible ? fitness.Value : fitness.Violation;
    }

    private bool HasStalled() =>
        _medians.Count == 2 * _window && _sinceImproved >= LevelBatches && !Median(_medians[_window..]).IsBetterThan(Median(_medians[.._window]));
}
