using OrleansPso.Core.Results;

namespace OrleansPso.Core.Trials;

/// <summary>What a run has spent.</summary>
internal sealed class RunCounters
{
    // A search for a feasible point still makes progress while it cuts the least violation by this factor now and then.
    private const double ProgressFactor = 0.99;

    private double _violationMark = double.PositiveInfinity;

    public long Evaluations { get; private set; }

    public long Failed { get; private set; }

    /// <summary>At least so many different points have a result, imported ones too. It holds only with a cache.</summary>
    public long KnownPoints { get; private set; }

    /// <summary>The moves since the last that needed an evaluation, or came closer to a first feasible point.</summary>
    public long MovesWithoutTrial { get; set; }

    public bool AllFailed => Evaluations > 0 && Failed == Evaluations;

    public void CountEvaluation(Fitness fitness)
    {
        Evaluations++;
        KnownPoints++;
        if (fitness.IsFailed)
        {
            Failed++;
        }
    }

    public void CountSuccessfulRetry() => Failed--;

    public void CountImports(int count) => KnownPoints += count;

    public void CountRejection(Fitness fitness)
    {
        if (fitness.Violation < _violationMark * ProgressFactor && Evaluations == 0)
        {
            _violationMark = fitness.Violation;
            MovesWithoutTrial = 0;
        }
    }

    /// <summary>Takes the totals of a journal that was not replayed.</summary>
    public void SkipTo(long evaluations, long failed)
    {
        KnownPoints += evaluations - Evaluations;
        Evaluations = evaluations;
        Failed = failed;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Evaluations);
        writer.Write(Failed);
        writer.Write(Evaluations - KnownPoints);
        writer.Write(MovesWithoutTrial);
        writer.Write(_violationMark);
    }

    public void Read(BinaryReader reader)
    {
        Evaluations = reader.ReadInt64();
        Failed = reader.ReadInt64();
        KnownPoints = Evaluations - reader.ReadInt64();
        MovesWithoutTrial = reader.ReadInt64();
        _violationMark = reader.ReadDouble();
    }
}
