using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Results;

/// <summary>A trial that has its result. Nothing in it changes afterwards.</summary>
/// <param name="Id">Which one it is.</param>
/// <param name="Point">As the objective saw it.</param>
/// <param name="Outcome">How it turned out.</param>
internal sealed record ScoredTrial(TrialId Id, double[] Point, Outcome Outcome) : IWritable
{
    public static Comparer<ScoredTrial> InOrder { get; } = Comparer<ScoredTrial>.Create((one, other) => TrialId.InOrder.Compare(one.Id, other.Id));

    public Fitness Fitness => Outcome.Fitness;

    public static ScoredTrial Read(BinaryReader reader) => new(TrialId.Read(reader), reader.ReadDoubles(), Outcome.Read(reader));

    public void Write(BinaryWriter writer)
    {
        Id.Write(writer);
        writer.WriteDoubles(Point);
        Outcome.Write(writer);
    }
}
