using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Swarm.State;

/// <summary>What a neighborhood tells one particle that is about to move.</summary>
internal sealed class NeighborhoodBest
{
    /// <summary>lBest: the best position that the particle hears of. Empty before its first move.</summary>
    public double[] Best { get; set; } = [];

    public Fitness BestFitness { get; set; } = Fitness.Failed;

    /// <summary>The particle whose best that is.</summary>
    public int Leader { get; set; }

    /// <summary>The bests of the whole neighborhood, for a rule that <see cref="MoveRule.HearsEveryNeighbor"/>.</summary>
    public List<double[]> AllBests { get; private init; } = [];

    /// <summary>The sum of the flocking terms; empty without flocking.</summary>
    public double[] Steering { get; init; } = [];

    public static NeighborhoodBest Read(BinaryReader reader)
    {
        var guide = new NeighborhoodBest
        {
            Best = reader.ReadDoubles(),
            BestFitness = Fitness.Read(reader),
            Leader = reader.ReadInt32(),
            Steering = reader.ReadDoubles(),
        };
        for (var count = reader.ReadInt32(); count > 0; count--)
        {
            guide.AllBests.Add(reader.ReadDoubles());
        }

        return guide;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Best);
        BestFitness.Write(writer);
        writer.Write(Leader);
        writer.WriteDoubles(Steering);
        writer.Write(AllBests.Count);
        foreach (var best in AllBests)
        {
            writer.WriteDoubles(best);
        }
    }

    public NeighborhoodBest Clone() => new()
    {
        Best = Best.AsSpan().ToArray(),
        BestFitness = BestFitness,
        Leader = Leader,
        AllBests = AllBests.ConvertAll(best => best.AsSpan().ToArray()),
        Steering = Steering.AsSpan().ToArray(),
    };
}
