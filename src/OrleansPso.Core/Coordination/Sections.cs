using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>The sections of a checkpoint that every method has. Whoever changes what one holds raises its version, and goes on reading the old.</summary>
internal sealed record Sections(string Name, int Version)
{
    public static Sections Counters { get; } = new("counters", 1);

    public static Sections Best { get; } = new("best", 1);

    public static Sections Iterations { get; } = new("iterations", 1);

    public static Sections Schedule { get; } = new("schedule", 1);

    public static Sections Requests { get; } = new("requests", 1);

    public static Sections Stop { get; } = new("stop", 1);

    private static Sections Particles { get; } = new("particles", 1);

    /// <summary>As many sections as keep each of them small.</summary>
    public static IEnumerable<Snapshot> SaveParticles(IEnumerable<ParticleState> states, int dimensions) =>
        states.Chunk(SwarmLimits.ItemsAtOnce(dimensions)).Select(chunk => Particles.Save(writer => writer.WriteList(chunk, state => state.Write(writer))));

    public static void RestoreParticles(ILookup<string, Snapshot> checkpoint, ParticleTable particles)
    {
        foreach (var section in checkpoint[Particles.Name])
        {
            using var reader = section.Open(Particles.Version);
            reader.ReadList(ParticleState.Read).ForEach(state => particles[state.Index] = state);
        }
    }

    public Snapshot Save(Action<BinaryWriter> write) => Snapshot.Of(Name, Version, write);

    public void Restore(ILookup<string, Snapshot> checkpoint, Action<BinaryReader> read)
    {
        using var reader = (checkpoint[Name].FirstOrDefault() ?? throw new FormatException($"The section '{Name}' is missing.")).Open(Version);
        read(reader);
    }
}
