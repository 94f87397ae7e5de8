namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// Shares the evaluations between two kinds of restart, after Hansen's BIPOP-CMA-ES. Ever larger batches see through many small dips
/// to the trend below. Lean descents from ever new places find the deepest basin where there is no trend.
/// </summary>
internal sealed class RestartPlan
{
    // Lean descents get this many results for each that goes to a large one.
    private const double LeanShare = 0.5;

    // After this many doublings, batches begin small again.
    private const int MostDoublings = 6;

    private int _doublings;
    private double _leanCredit;

    /// <summary>Whether the present descent is a lean restart.</summary>
    public bool IsLean { get; private set; }

    /// <summary>How many lean batches make one of the present descent.</summary>
    public int BatchFactor => IsLean ? 1 : 1 << _doublings;

    public void Charge(int results) => _leanCredit += IsLean ? -results : LeanShare * results;

    public void Advance()
    {
        IsLean = _leanCredit > 0;
        _doublings = IsLean ? _doublings : (_doublings % MostDoublings) + 1;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsLean);
        writer.Write(_doublings);
        writer.Write(_leanCredit);
    }

    public void Read(BinaryReader reader) => (IsLean, _doublings, _leanCredit) = (reader.ReadBoolean(), reader.ReadInt32(), reader.ReadDouble());
}
