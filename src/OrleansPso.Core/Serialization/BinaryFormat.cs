using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using OrleansPso.Core.Swarm.State;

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

    public static void WriteStates(this BinaryWriter writer, ParticleState?[] states)
    {
        foreach (var state in states)
        {
            if (writer.WritePresence(state))
            {
                state.Write(writer);
            }
        }
    }

    public static void ReadStates(this BinaryReader reader, ParticleState?[] states)
    {
        for (var i = 0; i < states.Length; i++)
        {
            states[i] = reader.ReadBoolean() ? ParticleState.Read(reader) : null;
        }
    }

    /// <summary>Writes whether there is a value, and returns that.</summary>
    public static bool WritePresence(this BinaryWriter writer, [NotNullWhen(true)] object? value)
    {
        writer.Write(value is not null);
        return value is not null;
    }
}
