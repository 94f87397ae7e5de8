namespace OrleansPso;

/// <summary>
/// Decides how long particles change single variables of the run's best point. That finds what a descent can't where variables act
/// on their own. It soon gives up where it finds nothing, and each find buys it more time.
/// </summary>
internal sealed class Probing(int dimensions)
{
    private const int ProbesPerDimension = 15;
    private const int MostRewards = 10;

    private int _finds;
    private int _fruitless;
    private bool _hasFoundThisTurn;

    public bool IsOn { get; private set; }

    /// <summary>Whether a probe of the last turn beat the record.</summary>
    public bool HasFound => _hasFoundThisTurn;

    /// <summary>Takes a turn if there is a new point to probe, or probes have helped before.</summary>
    public void Offer(bool isNewRecord) => (IsOn, _fruitless, _hasFoundThisTurn) = (isNewRecord || _finds > 0, 0, false);

    public void Note(bool beatsRecord)
    {
        (_finds, _fruitless) = beatsRecord ? (Math.Min(_finds + 1, MostRewards), 0) : (_finds, _fruitless + 1);
        _hasFoundThisTurn |= beatsRecord;
    }

    /// <summary>Ends the turn if its patience is used up, and halves the patience of the next if it found nothing.</summary>
    public bool TryEnd()
    {
        IsOn = _fruitless < ProbesPerDimension * dimensions * (1 + _finds);
        _finds /= IsOn || _hasFoundThisTurn ? 1 : 2;
        return !IsOn;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsOn);
        writer.Write(_finds);
        writer.Write(_fruitless);
        writer.Write(_hasFoundThisTurn);
    }

    public void Read(BinaryReader reader) =>
        (IsOn, _finds, _fruitless, _hasFoundThisTurn) = (reader.ReadBoolean(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean());
}
