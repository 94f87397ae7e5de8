using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Results;

/// <summary>A position and how it turned out. Neither changes afterwards.</summary>
internal sealed record Observation(double[] Position, Outcome Outcome)
{
    /// <summary>Puts the better of two first.</summary>
    public static Comparer<Fitness> BestFirst { get; } = Comparer<Fitness>.Create((a, b) => a.IsBetterThan(b) ? -1 : b.IsBetterThan(a) ? 1 : 0);

    public Fitness Fitness => Outcome.Fitness;

    public static Observation Read(BinaryReader reader) => new(reader.ReadDoubles(), Outcome.Read(reader));

    public static Observation? ReadOptional(BinaryReader reader) => reader.ReadBoolean() ? Read(reader) : null;

    public static void WriteOptional(BinaryWriter writer, Observation? result)
    {
        if (writer.WritePresence(result))
        {
            result.Write(writer);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Position);
        Outcome.Write(writer);
    }

    /// <summary>Null stands for no result yet, which anything but a failure beats.</summary>
    public bool Beats(Observation? other) => Fitness.IsBetterThan(other?.Fitness ?? Fitness.Failed);
}
