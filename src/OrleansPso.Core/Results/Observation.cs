using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Results;

/// <summary>A position and how it turned out. Neither changes afterwards.</summary>
internal sealed record Observation(double[] Position, Outcome Outcome) : IWritable
{
    /// <summary>Puts the better of two first.</summary>
    public static Comparer<Fitness> BestFirst { get; } = Comparer<Fitness>.Create((a, b) => a.IsBetterThan(b) ? -1 : b.IsBetterThan(a) ? 1 : 0);

    public Fitness Fitness => Outcome.Fitness;

    /// <summary>An evaluation that is known only by its point, as a journal or the run's best has it.</summary>
    public static Observation At(SearchSpace space, double[] point, Outcome outcome) => new([.. point.Select((value, d) => space.VariableAt(d).Scale.Encode(value))], outcome);

    public static Observation Read(BinaryReader reader) => new(reader.ReadDoubles(), Outcome.Read(reader));

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Position);
        Outcome.Write(writer);
    }

    /// <summary>The better of two, and the first on a tie.</summary>
    public static Observation? Better(Observation? first, Observation? second) => second?.Beats(first) == true ? second : first;

    /// <summary>For whoever makes no use of them, and would only store and send them.</summary>
    public Observation WithoutResiduals() => Outcome.Residuals.Count == 0 ? this : this with { Outcome = Outcome.WithoutResiduals() };

    /// <summary>Null stands for no result yet, which anything but a failure beats.</summary>
    public bool Beats(Observation? other) => Fitness.IsBetterThan(other?.Fitness ?? Fitness.Failed);
}
