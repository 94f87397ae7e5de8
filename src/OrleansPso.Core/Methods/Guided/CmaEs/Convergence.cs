using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>Watches the median result of each batch for signs that a search has no more to gain.</summary>
internal sealed class Convergence(CmaEsTuning tuning, int rank)
{
    private List<Fitness> _medians = [];
    private int _sinceImproved;
    private int _window = tuning.StallBatches;

    public void Note(Fitness median, bool improved, int batchSize)
    {
        _window = tuning.StallBatches + (tuning.StallResultsPerDimension * rank / batchSize);
        _medians.Add(median);
        _medians.RemoveRange(0, Math.Max(0, _medians.Count - (2 * _window)));
        _sinceImproved = improved ? 0 : _sinceImproved + 1;
    }

    /// <summary><paramref name="record"/> is the best that the search has heard of. Call it right after <see cref="Note"/>.</summary>
    public bool IsReached(SearchDistribution distribution, Fitness best, Fitness record) =>
        HasLevelled(best, record) || HasStalled() || (_sinceImproved >= tuning.LevelBatches && SpreadLimits.HasCollapsed(distribution));

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(_medians, median => median.Write(writer));
        writer.Write(_sinceImproved);
    }

    public void Read(BinaryReader reader)
    {
        _medians = reader.ReadList(Fitness.Read);
        _sinceImproved = reader.ReadInt32();
    }

    private static Fitness Median(List<Fitness> values) => values.Order(Observation.BestFirst).ElementAt(values.Count / 2);

    private bool HasLevelled(Fitness best, Fitness record)
    {
        var tolerance = Math.Max(tuning.Precision * Math.Abs(Level(best)), tuning.HopelessShare * (Level(best) - Level(record)));
        return _medians.Count >= tuning.LevelBatches && _medians.TakeLast(tuning.LevelBatches).All(median => Math.Abs(Level(median) - Level(best)) <= tolerance);

        // Until something is feasible, violations are what the search minimizes.
        double Level(Fitness fitness) => best.IsFeasible ? fitness.Value : fitness.Violation;
    }

    private bool HasStalled() =>
        _medians.Count == 2 * _window && _sinceImproved >= tuning.LevelBatches && !Median(_medians[_window..]).IsBetterThan(Median(_medians[.._window]));
}
