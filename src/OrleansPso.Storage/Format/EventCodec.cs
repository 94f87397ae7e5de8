using System.Text;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>
/// A journal event as one blob. Unlike database columns, a blob keeps every bit of a number (NaN, negative zero)
/// and every character of a text, and it takes one parameter to insert. docs/storage.md gives the layout.
/// </summary>
internal static class EventCodec
{
    /// <summary>The kind of a result, which is what the journal's <c>kind</c> column holds for every row of format 1.</summary>
    public const byte Result = 0;

    private const byte Imported = 1;
    private const byte Retracted = 2;
    private const byte Resized = 3;

    // 4 and 5 mark the rows of retracted failures.
    private const byte Confirmation = 6;

    // A blob of format 1 begins with its position, which is never 0.
    private const byte NotFormat1 = 0;

    // Replaces broken surrogates, where BinaryWriter's own encoding would throw.
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: false);

    public static byte KindOf(JournalEvent happened) => happened switch
    {
        JournalEntry => Result,
        ResultImported => Imported,
        FailureRetracted => Retracted,
        SwarmResized => Resized,
        ConfirmationPlanned => Confirmation,
        _ => throw new ArgumentOutOfRangeException(nameof(happened)),
    };

    public static byte[] Encode(JournalEvent happened) => Encode([happened])[0];

    public static byte[][] Encode(IReadOnlyList<JournalEvent> events)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer, Utf8);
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
    public static JournalEvent Decode(byte[] blob)
    {
        using var reader = new BinaryReader(new MemoryStream(blob), Utf8);
        try
        {
            return blob is [NotFormat1, ..] ? Read(reader) : ResultCodec.ReadFormat1Fields(reader, reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64());
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("an evaluation can't be read", error);
        }
    }

    /// <inheritdoc cref="Decode"/>
    public static JournalEntry DecodeResult(byte[] blob) => Decode(blob) switch
    {
        JournalEntry entry => entry,
        ResultImported imported => imported.Result,
        _ => throw new InvalidDataException("an evaluation can't be read"),
    };

    private static void Write(BinaryWriter writer, JournalEvent happened)
    {
        writer.Write(NotFormat1);
        writer.Write(KindOf(happened));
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
                Write(writer, imported.Result);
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
        }
    }

    private static JournalEvent Read(BinaryReader reader)
    {
        _ = reader.ReadByte();
        var (kind, sequence, batch, number) = (reader.ReadByte(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64());
        return kind switch
        {
            Result => ResultCodec.Read(reader, sequence, batch, number),
            Imported => new ResultImported(sequence, batch, number, reader.ReadString(), Read(reader) as JournalEntry ?? throw new FormatException()),
            Retracted => new FailureRetracted(sequence, batch, number, reader.Read7BitEncodedInt64(), reader.ReadBoolean()),
            Resized => new SwarmResized(sequence, batch, number, reader.Read7BitEncodedInt()),
            Confirmation => new ConfirmationPlanned(sequence, batch, number, reader.Read7BitEncodedInt64()),
            _ => throw new FormatException(),
        };
    }
}
