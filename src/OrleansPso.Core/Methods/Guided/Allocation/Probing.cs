namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>
/// Decides when particles change single variables of the run's best point, which finds what a descent can't where variables act
/// on their own. A turn that beats the record makes the next twice as long, and one that doesn't, half as long.
/// </summary>
internal sealed class Probing(int dimensions)
{
    private const int ProbesPerDimension = 25;
    private const int MostDoublings = 3;

    private int _doublings;
    private int _left;

    public bool IsOn { get; private set; }

    /// <summary>Whether a probe of the present or last turn beat the record.</summary>
    public bool HasFound { get; private set; }

    /// <summary>Takes a turn if one is due, or probes have helped lately.</summary>
    public void Offer(bool isDue) => (IsOn, HasFound, _left) = (isDue || _doublings > 0, false, (ProbesPerDimension * dimensions) << _doublings);

    public void Note(bool beatsRecord) => (HasFound, _left) = (HasFound || beatsRecord, _left - 1);

    public bool TryEnd()
    {
        if (_left <= 0)
        {
            (IsOn, _doublings) = (false, Math.Clamp(_doublings + (HasFound ? 1 : -1), 0, MostDoublings));
        }

        return !IsOn;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsOn);
        writer.Write(HasFound);
        writer.Write(_doublings);
        writer.Write(_left);
    }

    public void Read(BinaryReader reader) =>
        (IsOn, HasFound, _doublings, _left) = (reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadInt32(), reader.ReadInt32());
}
