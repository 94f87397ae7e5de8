using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>What a run has spent and found.</summary>
internal sealed class RunCounters(int dimensions)
{
    // A search for a feasible point still makes headway while it cuts the least violation by this factor now and then.
    private const double Headway = 0.99;

    private double _violationMark = double.PositiveInfinity;

    public long Evaluations { get; private set; }

    public long Failed { get; private set; }

    /// <summary>Evaluations that answered no ticket, and so may be repeats.</summary>
    public long Strays { get; private set; }

    /// <summary>Points proposed since the last that needed an evaluation or came closer to a first feasible one.</summary>
    public long Fruitless { get; set; }

    public bool AllFailed => Evaluations > 0 && Failed == Evaluations;

    /// <summary>gBest: the best evaluated point.</summary>
    public Incumbent Best { get; } = new(dimensions);

    /// <summary>The best point that was rejected.</summary>
    public Incumbent LeastViolating { get; } = new(dimensions);

    public void CountEvaluation(ParticleState state, Fitness fitness)
    {
        Count(fitness);
        Best.Offer(state, fitness);
    }

    public void CountStray(Fitness fitness)
    {
        Count(fitness);
        Strays++;
    }

    public void CountRejection(ParticleState state, Fitness fitness)
    {
        LeastViolating.Offer(state, fitness);
        if (fitness.Violation < _violationMark * Headway && Evaluations == 0)
        {
            (_violationMark, Fruitless) = (fitness.Violation, 0);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Evaluations);
        writer.Write(Failed);
        writer.Write(Strays);
        writer.Write(Fruitless);
        writer.Write(_violationMark);
        Best.Write(writer);
        LeastViolating.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        (Evaluations, Failed, Strays, Fruitless) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
        _violationMark = reader.ReadDouble();
        Best.Read(reader);
        LeastViolating.Read(reader);
    }

    private void Count(Fitness fitness)
    {
        Evaluations++;
        Failed += fitness.IsFailed ? 1 : 0;
    }
}
