using System.Buffers.Binary;
using System.Runtime.InteropServices;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>The fields of a result within an event's blob. docs/storage.md gives the layout.</summary>
internal static class ResultCodec
{
    private static readonly EvaluationStatus[] StatusByCode = [EvaluationStatus.Ok, EvaluationStatus.Failed, EvaluationStatus.Timeout];

    public static void Write(BinaryWriter writer, JournalEntry entry)
    {
        WriteFormat1Fields(writer, entry);
        writer.Write7BitEncodedInt64(entry.Id);
        WriteOptional(writer, entry.Neighborhood, (_, neighborhood) => neighborhood.Write(writer));
        WriteOptional(writer, entry.Evaluation.Goals, WriteNumbers);
        WriteOptional(writer, entry.Evaluation.Residuals, WriteNumbers);
        if (entry.Evaluation is not { Sides: null, Fit: null })
        {
            WriteOptional(writer, entry.Evaluation.Sides, WriteText);
            WriteOptional(writer, entry.Evaluation.Fit, WriteText);
        }
    }

    public static JournalEntry Read(BinaryReader reader, long sequence, long batch, long number)
    {
        var entry = ReadFormat1Fields(reader, sequence, batch);
        return entry with
        {
            Number = number,
            Id = reader.Read7BitEncodedInt64(),
            Neighborhood = reader.ReadOptional(NeighborhoodId.Read),
            Evaluation = (reader.ReadOptional(ReadNumbers), reader.ReadOptional(ReadNumbers), ReadTrailing(), ReadTrailing()) is not (null, null, null, null) and var (goals, residuals, sides, fit)
                ? entry.Evaluation with { Goals = goals, Residuals = residuals, Sides = sides, Fit = fit }
                : entry.Evaluation,
        };

        string? ReadTrailing() => reader.BaseStream.Position < reader.BaseStream.Length && reader.ReadBoolean() ? reader.ReadString() : null;
    }

    public static JournalEntry ReadFormat1Fields(BinaryReader reader, long sequence, long batch) => new(
        sequence,
        batch,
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

    private static void WriteFormat1Fields(BinaryWriter writer, JournalEntry entry)
    {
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
