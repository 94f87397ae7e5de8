using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

internal sealed class RandomTopology(int neighbors) : Topology
{
    public const int DefaultNeighbors = 3;

    public static PartKind<Topology> Kind { get; } = new(
        "random",
        "Other particles, drawn anew in every iteration.",
        [new("neighbors", DefaultNeighbors, "How many.", IsWhole: true)],
        values => Random((int)values[0]));

    internal override string Name => Kind.Name;

    internal override int Neighbors => neighbors;

    /// <summary>Adds distinct others with one draw each, by Floyd's sampling.</summary>
    public static void Draw(int count, int particle, StepParameters parameters, Informants informants)
    {
        var random = informants.RandomFor(parameters.Iteration);
        var others = informants.Particles - 1;
        for (var last = Math.Max(0, others - count); last < others; last++)
        {
            if (!informants.Add(SkipSelf(random.NextInt(last + 1))))
            {
                informants.Add(SkipSelf(last));
            }
        }

        int SkipSelf(int other) => other < particle ? other : other + 1;
    }

    internal override void Choose(int particle, StepParameters parameters, Informants informants) => Draw(neighbors, particle, parameters, informants);
}
