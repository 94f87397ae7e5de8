using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>
/// A journal entry as one blob. Unlike database columns, a blob keeps every bit of a number (NaN, negative zero)
/// and every character of a text, and it takes one parameter to insert. docs/storage.md gives the layout.
/// </summary>
internal static class EntryCodec
{
    // Replaces broken surrogates, where BinaryWriter's own encoding would throw.
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: false);

    private static readonly EvaluationStatus[] StatusByCode = [EvaluationStatus.Ok, EvaluationStatus.Failed, EvaluationStatus.Timeout];

    public static byte[] Encode(JournalEntry entry) => Encode([entry])[0];

    public static byte[][] Encode(IReadOnlyList<JournalEntry> entries)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer, Utf8);
        var blobs = new byte[entries.Count][];
        for (var i = 0; i < blobs.Length; i++)
        {
            buffer.SetLength(0);
            Write(writer, entries[i]);
            blobs[i] = buffer.ToArray();
        }

        return blobs;
    }

    /// <exception cref="InvalidDataException">The blob is not an entry.</exception>
    public static JournalEntry Decode(byte[] blob)
    {
        using var reader = new BinaryReader(new MemoryStream(blob), Utf8);
        try
        {
            return Read(reader);
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("an evaluation can't be read", error);
        }
    }

    private static void Write(BinaryWriter writer, JournalEntry entry)
    {
        writer.Write7BitEncodedInt64(entry.Sequence);
        writer.Write7BitEncodedInt64(entry.Batch);
        writer.Write7BitEncodedInt64(entry.Iteration);
        writer.Write7BitEncodedInt(entry.Particle);
        WriteNumbers(writer, entry.Point);

        var evaluation = entry.Evaluation;
        writer.Write((byte)Array.IndexOf(StatusByCode, evaluation.Status));
        writer.Write(evaluation.Value);
        writer.Write(evaluation.Violation);
        WriteOptional(writer, evaluation.Constraints, WriteNumbers);
        WriteOptional(writer, evaluation.Outputs, WriteText);
        WriteOptional(writer, evaluation.Error, WriteText);
        WriteOptional(writer, evaluation.KeptDirectory, WriteText);

        writer.Write(entry.Silo);
        writer.Write(StoreFormat.ToStoredTime(entry.Started));
        writer.Write(entry.Seconds);
    }

    private static JournalEntry Read(BinaryReader reader) => new(
        Sequence: reader.Read7BitEncodedInt64(),
        Batch: reader.Read7BitEncodedInt64(),
        Iteration: reader.Read7BitEncodedInt64(),
        Particle: reader.Read7BitEncodedInt(),
        Point: ReadNumbers(reader),
        Evaluation: new Evaluation(
            Status: StatusByCode.ElementAt(reader.ReadByte()),
            Value: reader.ReadDouble(),
            Violation: reader.ReadDouble(),
            Constraints: reader.ReadBoolean() ? ReadNumbers(reader) : null,
            Outputs: reader.ReadBoolean() ? reader.ReadString() : null,
            Error: reader.ReadBoolean() ? reader.ReadString() : null,
            KeptDirectory: reader.ReadBoolean() ? reader.ReadString() : null),
        Silo: reader.ReadString(),
        Started: StoreFormat.FromStoredTime(reader.ReadInt64()),
        Seconds: reader.ReadDouble());

    private static void WriteOptional<T>(BinaryWriter writer, T? value, Action<BinaryWriter, T> write)
        where T : class
    {
        writer.Write(value is not null);
        if (value is not null)
        {
            write(writer, value);
        }
    }

    private static void WriteText(BinaryWriter writer, string text) => writer.Write(text);

    private static void WriteNumbers(BinaryWriter writer, double[] numbers)
    {
        writer.Write7BitEncodedInt(numbers.Length);
        var littleEndian = BitConverter.IsLittleEndian ? numbers : SwapBytes([.. numbers]);
        writer.Write(MemoryMarshal.AsBytes(littleEndian.AsSpan()));
    }

    private static double[] ReadNumbers(BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt();
        if (count < 0 || count > reader.BaseStream.Length / sizeof(double))
        {
            throw new EndOfStreamException();
        }

        var numbers = new double[count];
        reader.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return BitConverter.IsLittleEndian ? numbers : SwapBytes(numbers);
    }

    private static double[] SwapBytes(double[] numbers)
    {
        var bits = MemoryMarshal.Cast<double, long>(numbers.AsSpan());
        BinaryPrimitives.ReverseEndianness(bits, bits);
        return numbers;
    }
}
