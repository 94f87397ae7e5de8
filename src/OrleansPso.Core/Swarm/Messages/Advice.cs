using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Messages;

/// <summary>A neighborhood's answer to a complete <see cref="Briefing"/>.</summary>
internal sealed class Advice : IWritable
{
    private readonly List<double[]> _vectors = [];
    private int _vectorsInUse;

    /// <summary>One for each mover, in their order. None if the neighborhood is finished.</summary>
    public List<NeighborhoodBest> Bests { get; private init; } = [];

    /// <summary>Whether a search has no more to gain, so that the movers must go to another.</summary>
    public bool IsFinished { get; set; }

    /// <summary>Whether a finished search has stopped short of the last digits of its best.</summary>
    public bool NeedsPolish { get; set; }

    /// <summary>The best result that a search has found itself.</summary>
    public Observation? OwnBest { get; set; }

    /// <summary>
    /// From a search that has just learned under noise: where its model expects the best, and what it expects there.
    /// With several goals these are members of the expected front: its ends first, and then each time the one in the widest gap.
    /// </summary>
    public List<Observation> Leaders { get; private init; } = [];

    /// <summary>Whether a search has done more with its results than keep them, so that hearing them again would not restore it.</summary>
    public bool HasLearned { get; set; }

    /// <summary>A search's state after it has learned, from a host in which neighborhoods can be lost.</summary>
    public Snapshot? Snapshot { get; set; }

    public static Advice Read(BinaryReader reader)
    {
        double[]? shared = null;
        return new()
        {
            Bests = reader.ReadList(ReadBest),
            IsFinished = reader.ReadBoolean(),
            NeedsPolish = reader.ReadBoolean(),
            OwnBest = reader.ReadOptional(Observation.Read),
            Leaders = reader.ReadList(Observation.Read),
            HasLearned = reader.ReadBoolean(),
            Snapshot = reader.ReadOptional(Snapshot.Read),
        };

        NeighborhoodBest ReadBest(BinaryReader _)
        {
            var best = reader.ReadBoolean() ? NeighborhoodBest.Read(reader) with { Position = shared } : NeighborhoodBest.Read(reader);
            shared = best.Position;
            return best;
        }
    }

    public void Write(BinaryWriter writer)
    {
        // Movers in a row mostly have one lBest, which is written once.
        double[]? shared = null;
        writer.WriteList(Bests, best =>
        {
            writer.Write(best.Position == shared);
            (best.Position == shared ? best with { Position = null } : best).Write(writer);
            shared = best.Position;
        });
        writer.Write(IsFinished);
        writer.Write(NeedsPolish);
        writer.WriteOptional(OwnBest);
        writer.WriteList(Leaders, leader => leader.Write(writer));
        writer.Write(HasLearned);
        writer.WriteOptional(Snapshot);
    }

    /// <summary>An array that is this advice's own until it is cleared, so that a step in process allocates nothing.</summary>
    public double[] NewVector(int dimensions)
    {
        if (_vectorsInUse == _vectors.Count)
        {
            _vectors.Add(new double[dimensions]);
        }

        return _vectors[_vectorsInUse++];
    }

    public void Clear()
    {
        Bests.Clear();
        Leaders.Clear();
        IsFinished = false;
        NeedsPolish = false;
        OwnBest = null;
        HasLearned = false;
        Snapshot = null;
        _vectorsInUse = 0;
    }
}
