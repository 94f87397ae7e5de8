using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>
/// A journal event as one blob. Unlike database columns, a blob keeps every bit of a number (NaN, negative zero)
/// and every character of a text, and it takes one parameter to insert. docs/storage.md gives the layout.
/// </summary>
internal static class EventCodec
{
    public static EventKind KindOf(JournalEvent happened) => happened switch
    {
        JournalEntry => EventKind.Result,
        ResultImported => EventKind.Imported,
        FailureRetracted => EventKind.Retracted,
        SwarmResized => EventKind.Resized,
        ConfirmationPlanned => EventKind.ConfirmationPlanned,
        TrialHandedOut => EventKind.HandedOut,
        TrialsRenumbered => EventKind.Renumbered,
        _ => throw new ArgumentOutOfRangeException(nameof(happened)),
    };

    public static byte[] Encode(JournalEvent happened) => Encode([happened])[0];

    public static byte[][] Encode(IReadOnlyList<JournalEvent> events)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer, BlobFields.Utf8);
        var blobs = new byte[events.Count][];
        for (var i = 0; i < blobs.Length; i++)
        {
            buffer.SetLength(0);
            Write(writer, events[i]);
            blobs[i] = buffer.ToArray();
        }

        return blobs;
    }

    /// <exception cref="InvalidDataException">The blob is not an event.</exception>
    public static JournalEvent Decode(byte[] blob) => BlobFields.Decode(blob, Read);

    /// <inheritdoc cref="Decode"/>
    public static JournalEntry DecodeResult(byte[] blob) => JournalEntry.In(Decode(blob)) ?? throw new InvalidDataException("an evaluation can't be read");

    private static void Write(BinaryWriter writer, JournalEvent happened)
    {
        writer.Write((byte)KindOf(happened));
        writer.Write7BitEncodedInt64(happened.Sequence);
        writer.Write7BitEncodedInt64(happened.Batch);
        writer.Write7BitEncodedInt64(happened.Number);
        switch (happened)
        {
            case JournalEntry entry:
                ResultCodec.Write(writer, entry);
                break;
            case ResultImported imported:
                writer.Write(imported.Source);
                ResultCodec.Write(writer, imported.Result);
                break;
            case FailureRetracted retracted:
                writer.Write7BitEncodedInt64(retracted.Position);
                writer.Write(retracted.IsReplaced);
                break;
            case SwarmResized resized:
                writer.Write7BitEncodedInt(resized.Particles);
                break;
            case ConfirmationPlanned planned:
                writer.Write7BitEncodedInt64(planned.Draws);
                break;
            case TrialHandedOut handedOut:
                writer.WriteTrialId(handedOut.Trial.Id);
                writer.WriteNumbers(handedOut.Trial.Point);
                break;
            case TrialsRenumbered renumbered:
                writer.Write7BitEncodedInt64(renumbered.LastTrial);
                break;
        }
    }

    private static JournalEvent Read(BinaryReader reader)
    {
        var kind = (EventKind)reader.ReadByte();
        var sequence = reader.Read7BitEncodedInt64();
        var batch = reader.Read7BitEncodedInt64();
        var number = reader.Read7BitEncodedInt64();
        return kind switch
        {
            EventKind.Result => ResultCodec.Read(reader, sequence, batch, number),
            EventKind.Imported => new ResultImported(sequence, batch, number, reader.ReadString(), ResultCodec.Read(reader, sequence, batch, number)),
            EventKind.Retracted => new FailureRetracted(sequence, batch, number, reader.Read7BitEncodedInt64(), reader.ReadBoolean()),
            EventKind.Resized => new SwarmResized(sequence, batch, number, reader.Read7BitEncodedInt()),
            EventKind.ConfirmationPlanned => new ConfirmationPlanned(sequence, batch, number, reader.Read7BitEncodedInt64()),
            EventKind.HandedOut => new TrialHandedOut(sequence, batch, number, new(reader.ReadTrialId(), reader.ReadNumbers())),
            EventKind.Renumbered => new TrialsRenumbered(sequence, batch, number, reader.Read7BitEncodedInt64()),
            _ => throw new FormatException(),
        };
    }
}
