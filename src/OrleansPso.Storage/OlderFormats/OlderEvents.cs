using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>
/// Reads the blobs of formats 1 and 2, whose results have no trial's number yet. One of format 1 is a result, and begins with its position.
/// One of format 2 begins with a zero byte and its kind.
/// </summary>
internal static class OlderEvents
{
    private static readonly TrialState[] StatusByCode = [TrialState.Ok, TrialState.Failed, TrialState.Timeout];

    /// <exception cref="InvalidDataException">The blob is not an event.</exception>
    public static JournalEvent Decode(byte[] blob) => blob is [0, ..] ? BlobFields.Decode(blob, ReadFormat2) : BlobFields.Decode(blob, ReadFormat1);

    private static JournalEntry ReadFormat1(BinaryReader reader)
    {
        var sequence = reader.Read7BitEncodedInt64();
        return ReadFormat1Fields(reader, sequence, batch: reader.Read7BitEncodedInt64(), number: sequence);
    }

    private static JournalEvent ReadFormat2(BinaryReader reader)
    {
        _ = reader.ReadByte();
        var kind = (EventKind)reader.ReadByte();
        var sequence = reader.Read7BitEncodedInt64();
        var batch = reader.Read7BitEncodedInt64();
        var number = reader.Read7BitEncodedInt64();
        return kind switch
        {
            EventKind.Result => ReadFormat2Fields(reader, ReadFormat1Fields(reader, sequence, batch, number)),
            EventKind.Imported => new ResultImported(sequence, batch, number, reader.ReadString(), ReadFormat2(reader) as JournalEntry ?? throw new FormatException()),
            EventKind.Retracted => new FailureRetracted(sequence, batch, number, reader.Read7BitEncodedInt64(), reader.ReadBoolean()),
            EventKind.Resized => new SwarmResized(sequence, batch, number, reader.Read7BitEncodedInt()),
            EventKind.ConfirmationPlanned => new ConfirmationPlanned(sequence, batch, number, reader.Read7BitEncodedInt64()),
            _ => throw new FormatException(),
        };
    }

    private static JournalEntry ReadFormat1Fields(BinaryReader reader, long sequence, long batch, long number) => new(
        sequence,
        batch,
        number,
        new TrialId(Number: 0, Iteration: reader.Read7BitEncodedInt64(), Particle: reader.Read7BitEncodedInt()),
        Point: reader.ReadNumbers(),
        new Evaluation(
            Status: StatusByCode.ElementAt(reader.ReadByte()),
            Value: reader.ReadDouble(),
            Violation: reader.ReadDouble(),
            Constraints: reader.ReadOptional(BlobFields.ReadNumbers),
            Outputs: ReadOptionalText(reader),
            Error: ReadOptionalText(reader),
            KeptDirectory: ReadOptionalText(reader)),
        Silo: reader.ReadString(),
        Started: StoreFormat.FromStoredTime(reader.ReadInt64()),
        Seconds: reader.ReadDouble());

    private static JournalEntry ReadFormat2Fields(BinaryReader reader, JournalEntry entry)
    {
        // The id of its request, which has gaps.
        _ = reader.Read7BitEncodedInt64();
        var neighborhood = reader.ReadOptional(NeighborhoodId.Read);
        var evaluation = entry.Evaluation with { Goals = reader.ReadOptional(BlobFields.ReadNumbers), Residuals = reader.ReadOptional(BlobFields.ReadNumbers) };
        if (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            evaluation = evaluation with { Sides = ReadOptionalText(reader), Fit = ReadOptionalText(reader) };
        }

        return entry with { Neighborhood = neighborhood, Evaluation = evaluation };
    }

    private static string? ReadOptionalText(BinaryReader reader) => reader.ReadBoolean() ? reader.ReadString() : null;
}
