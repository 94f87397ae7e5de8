using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>The fields of a result within an event's blob. docs/storage.md gives the layout.</summary>
internal static class ResultCodec
{
    private static readonly TrialState[] StatusByCode = [TrialState.Ok, TrialState.Failed, TrialState.Timeout];

    /// <summary>Goes before each field that a result may lack, so that a new one leaves every stored result as it is. The numbers are stored.</summary>
    private enum Tag : byte
    {
        End = 0,
        Constraints = 1,
        Goals = 2,
        Residuals = 3,
        Outputs = 4,
        Error = 5,
        KeptDirectory = 6,
        Sides = 7,
        Fit = 8,
        Neighborhood = 9,
    }

    public static void Write(BinaryWriter writer, JournalEntry entry)
    {
        var evaluation = entry.Evaluation;
        writer.WriteTrialId(entry.Id);
        writer.WriteNumbers(entry.Point);
        writer.Write((byte)Array.IndexOf(StatusByCode, evaluation.Status));
        writer.Write(evaluation.Value);
        writer.Write(evaluation.Violation);
        writer.Write(entry.Silo);
        writer.Write(StoreFormat.ToStoredTime(entry.Started));
        writer.Write(entry.Seconds);

        WriteIfAny(writer, Tag.Constraints, evaluation.Constraints);
        WriteIfAny(writer, Tag.Goals, evaluation.Goals);
        WriteIfAny(writer, Tag.Residuals, evaluation.Residuals);
        WriteIfAny(writer, Tag.Outputs, evaluation.Outputs);
        WriteIfAny(writer, Tag.Error, evaluation.Error);
        WriteIfAny(writer, Tag.KeptDirectory, evaluation.KeptDirectory);
        WriteIfAny(writer, Tag.Sides, evaluation.Sides);
        WriteIfAny(writer, Tag.Fit, evaluation.Fit);
        if (entry.Neighborhood is { } neighborhood)
        {
            writer.Write((byte)Tag.Neighborhood);
            neighborhood.Write(writer);
        }

        writer.Write((byte)Tag.End);
    }

    public static JournalEntry Read(BinaryReader reader, long sequence, long batch, long number)
    {
        var id = reader.ReadTrialId();
        var point = reader.ReadNumbers();
        var evaluation = new Evaluation(StatusByCode.ElementAt(reader.ReadByte()), reader.ReadDouble(), reader.ReadDouble(), null, null, null, null);
        var silo = reader.ReadString();
        var started = StoreFormat.FromStoredTime(reader.ReadInt64());
        var seconds = reader.ReadDouble();

        NeighborhoodId? neighborhood = null;
        for (var tag = (Tag)reader.ReadByte(); tag != Tag.End; tag = (Tag)reader.ReadByte())
        {
            if (tag == Tag.Neighborhood)
            {
                neighborhood = NeighborhoodId.Read(reader);
            }
            else
            {
                evaluation = WithField(evaluation, tag, reader);
            }
        }

        return new(sequence, batch, number, id, point, evaluation, silo, started, seconds) { Neighborhood = neighborhood };
    }

    private static Evaluation WithField(Evaluation evaluation, Tag tag, BinaryReader reader) => tag switch
    {
        Tag.Constraints => evaluation with { Constraints = reader.ReadNumbers() },
        Tag.Goals => evaluation with { Goals = reader.ReadNumbers() },
        Tag.Residuals => evaluation with { Residuals = reader.ReadNumbers() },
        Tag.Outputs => evaluation with { Outputs = reader.ReadString() },
        Tag.Error => evaluation with { Error = reader.ReadString() },
        Tag.KeptDirectory => evaluation with { KeptDirectory = reader.ReadString() },
        Tag.Sides => evaluation with { Sides = reader.ReadString() },
        Tag.Fit => evaluation with { Fit = reader.ReadString() },
        _ => throw new FormatException(),
    };

    private static void WriteIfAny(BinaryWriter writer, Tag tag, double[]? numbers)
    {
        if (numbers is not null)
        {
            writer.Write((byte)tag);
            writer.WriteNumbers(numbers);
        }
    }

    private static void WriteIfAny(BinaryWriter writer, Tag tag, string? text)
    {
        if (text is not null)
        {
            writer.Write((byte)tag);
            writer.Write(text);
        }
    }
}
