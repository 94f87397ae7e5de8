namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>What a strategy has had of the run so far. One whose searches have lately improved the best is charged less for a result.</summary>
internal sealed class Account(AllocationTuning tuning)
{
    private double _credit;

    /// <summary>How many searches it has opened, other than blind ones.</summary>
    public int Turns { get; set; }

    /// <summary>Its results, each divided by its share at the time. The next turn goes to the strategy with the least.</summary>
    public double Charged { get; private set; }

    public void Charge(double results, double share) => Charged += results / (share * (1 + (tuning.Reward * _credit)));

    public void NoteEnd(bool hasImproved) => _credit = (tuning.RewardFading * _credit) + (hasImproved ? 1 : 0);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Turns);
        writer.Write(Charged);
        writer.Write(_credit);
    }

    public void Read(BinaryReader reader)
    {
        Turns = reader.ReadInt32();
        Charged = reader.ReadDouble();
        _credit = reader.ReadDouble();
    }
}
