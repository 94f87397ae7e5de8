using OrleansPso.Core.Results;

namespace OrleansPso.Core.Coordination;

/// <summary>What a run has spent.</summary>
internal sealed class RunCounters
{
    // A search for a feasible point still makes headway while it cuts the least violation by this factor now and then.
    private const double Headway = 0.99;

    private double _violationMark = double.PositiveInfinity;

    public long Evaluations { get; set; }

    public long Failed { get; set; }

    /// <summary>How many more evaluations than known points there may be. Release 1 did not always know of a repeat, and imported points make it negative.</summary>
    public long Surplus { get; set; }

    /// <summary>Points proposed since the last that needed an evaluation or came closer to a first feasible one.</summary>
    public long Fruitless { get; set; }

    public bool AllFailed => Evaluations > 0 && Failed == Evaluations;

    public void CountEvaluation(Fitness fitness)
    {
        Evaluations++;
        Failed += fitness.IsFailed ? 1 : 0;
    }

    public void CountRejection(Fitness fitness)
    {
        if (fitness.Violation < _violationMark * Headway && Evaluations == 0)
        {
            (_violationMark, Fruitless) = (fitness.Violation, 0);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Evaluations);
        writer.Write(Failed);
        writer.Write(Surplus);
        writer.Write(Fruitless);
        writer.Write(_violationMark);
    }

    public void Read(BinaryReader reader)
    {
        (Evaluations, Failed, Surplus, Fruitless) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
        _violationMark = reader.ReadDouble();
    }
}
