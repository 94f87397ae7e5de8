using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// Decides which search to open next. Restarts share the evaluations between ever larger batches, which see through many small dips
/// to the trend below, and small ones from ever new places, which find the deepest basin where there is no trend (after Hansen's
/// BIPOP-CMA-ES). A coordinate search follows a search that has paid or was large, and goes on for longer while it pays itself.
/// </summary>
internal sealed class SearchPlanner(Layout layout, GuidedParts parts)
{
    // Local searches get this many results for each that goes to a global one.
    private const double LocalShare = 0.5;

    // After this many doublings, batches begin small again.
    private const int MostBatchDoublings = 6;

    private const int ChangesPerDimension = 25;
    private const int MostCoordinateDoublings = 3;

    private int _batchDoublings;
    private int _coordinateDoublings;
    private double _localCredit;

    /// <summary>Counts one result of a search.</summary>
    public void Charge(SearchKind kind) => _localCredit += kind switch { SearchKind.Coordinate => 0, SearchKind.Local => -1, _ => LocalShare };

    public SearchPlan Lean(SearchKind kind) => new(kind, layout.LeanBatch);

    /// <param name="finished">The search whose place it takes.</param>
    /// <param name="hasPaid">Whether that one beat the best which the run had when it was opened.</param>
    /// <param name="hasCoordinateSearch">Whether another one is open.</param>
    public SearchPlan After(SearchKind finished, bool hasPaid, bool hasCoordinateSearch)
    {
        if (finished == SearchKind.Coordinate)
        {
            _coordinateDoublings = Math.Clamp(_coordinateDoublings + (hasPaid ? 1 : -1), 0, MostCoordinateDoublings);

            // It has placed a new best only roughly.
            return hasPaid ? Lean(SearchKind.Polish) : Restart();
        }

        var isDue = hasPaid || finished != SearchKind.Local || _coordinateDoublings > 0;
        return isDue && !hasCoordinateSearch && parts.HasFlag(GuidedParts.CoordinateSearch)
            ? new(SearchKind.Coordinate, (ChangesPerDimension * layout.Free.Length) << _coordinateDoublings)
            : Restart();
    }

    public SearchPlan Restart()
    {
        if (_localCredit > 0)
        {
            return Lean(SearchKind.Local);
        }

        _batchDoublings = (_batchDoublings % MostBatchDoublings) + 1;
        return new(SearchKind.Global, layout.LeanBatch << _batchDoublings);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_batchDoublings);
        writer.Write(_coordinateDoublings);
        writer.Write(_localCredit);
    }

    public void Read(BinaryReader reader) => (_batchDoublings, _coordinateDoublings, _localCredit) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble());
}
