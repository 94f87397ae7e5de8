namespace OrleansPso.Core.Results;

/// <summary>Names a trial within its run, and the move that proposed it.</summary>
/// <param name="Number">From 1, in the order of their proposal. A point that is not evaluated is no trial, and has 0.</param>
/// <param name="Iteration">0 for a result of an earlier run.</param>
/// <param name="Particle">The one that went there.</param>
internal readonly record struct TrialId(long Number, long Iteration, int Particle)
{
    /// <summary>By iteration and then by particle, which the order of results can't change.</summary>
    public static Comparer<TrialId> InOrder { get; } = Comparer<TrialId>.Create(
        (one, other) => (one.Iteration, one.Particle, one.Number).CompareTo((other.Iteration, other.Particle, other.Number)));

    public static TrialId Read(BinaryReader reader) => new(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt32());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Number);
        writer.Write(Iteration);
        writer.Write(Particle);
    }

    public bool HasSameMove(TrialId other) => Iteration == other.Iteration && Particle == other.Particle;
}
