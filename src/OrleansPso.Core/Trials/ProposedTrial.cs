using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Trials;

/// <summary>A trial without a result, as a journal or a checkpoint holds it.</summary>
internal sealed record ProposedTrial(TrialId Id, double[] Point) : IWritable
{
    public static ProposedTrial Read(BinaryReader reader) => new(TrialId.Read(reader), reader.ReadDoubles());

    public void Write(BinaryWriter writer)
    {
        Id.Write(writer);
        writer.WriteDoubles(Point);
    }
}
