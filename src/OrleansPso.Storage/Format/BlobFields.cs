using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using OrleansPso.Core.Results;

namespace OrleansPso.Storage.Format;

/// <summary>The pieces of a journal's blobs, beyond those of <see cref="BinaryWriter"/>.</summary>
internal static class BlobFields
{
    /// <summary>Replaces broken surrogates, where BinaryWriter's own encoding would throw.</summary>
    public static UTF8Encoding Utf8 { get; } = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: false);

    /// <exception cref="InvalidDataException">The blob is not what it should be.</exception>
    public static T Decode<T>(byte[] blob, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(blob), Utf8);
        try
        {
            return read(reader);
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("an evaluation can't be read", error);
        }
    }

    public static void WriteNumbers(this BinaryWriter writer, double[] numbers)
    {
        writer.Write7BitEncodedInt(numbers.Length);
        var littleEndian = BitConverter.IsLittleEndian ? numbers : SwapBytes([.. numbers]);
        writer.Write(MemoryMarshal.AsBytes(littleEndian.AsSpan()));
    }

    public static double[] ReadNumbers(this BinaryReader reader)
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

    public static void WriteTrialId(this BinaryWriter writer, TrialId id)
    {
        writer.Write7BitEncodedInt64(id.Number);
        writer.Write7BitEncodedInt64(id.Iteration);
        writer.Write7BitEncodedInt(id.Particle);
    }

    public static TrialId ReadTrialId(this BinaryReader reader) => new(reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt());

    private static double[] SwapBytes(double[] numbers)
    {
        var bits = MemoryMarshal.Cast<double, long>(numbers.AsSpan());
        BinaryPrimitives.ReverseEndianness(bits, bits);
        return numbers;
    }
}
