using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace OrleansPso.Core.Serialization;

/// <summary>The pieces that checkpoints and messages are written with, beyond those of <see cref="BinaryWriter"/>.</summary>
internal static class BinaryFormat
{
    public static void WriteDoubles(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static double[] ReadDoubles(this BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt();
        if (count == 0)
        {
            return [];
        }

        var values = new double[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteOptionalDoubles(this BinaryWriter writer, double[]? values)
    {
        if (writer.WritePresence(values))
        {
            writer.WriteDoubles(values);
        }
    }

    public static double[]? ReadOptionalDoubles(this BinaryReader reader) => reader.ReadBoolean() ? reader.ReadDoubles() : null;

    /// <summary>Its length, and then its items.</summary>
    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var items = new List<T>();
        for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
        {
            items.Add(read(reader));
        }

        return items;
    }

    public static void WriteOptional<T>(this BinaryWriter writer, T? value)
        where T : class, IWritable
    {
        if (writer.WritePresence(value))
        {
            value.Write(writer);
        }
    }

    public static T? ReadOptional<T>(this BinaryReader reader, Func<BinaryReader, T> read)
        where T : class => reader.ReadBoolean() ? read(reader) : null;

    public static byte[] ToBytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    /// <summary>Whether reading bytes that are cut short or garbled may throw this.</summary>
    public static bool IsDamage(Exception error) => error is EndOfStreamException or FormatException or OverflowException or IndexOutOfRangeException or ArgumentException;

    public static BinaryReader ReaderOf(byte[] bytes) => new(new MemoryStream(bytes));

    /// <summary>Writes whether there is a value, and returns that.</summary>
    public static bool WritePresence(this BinaryWriter writer, [NotNullWhen(true)] object? value)
    {
        writer.Write(value is not null);
        return value is not null;
    }
}
