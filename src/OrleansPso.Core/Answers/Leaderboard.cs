using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Answers;

/// <summary>Ranks results that are taken at face value. The order in which they arrive doesn't matter.</summary>
internal sealed class Leaderboard(int dimensions)
{
    private static readonly CheckpointSection RecordSection = new("best", 2);
    private static readonly CheckpointSection FrontSection = new("front", 2);

    // A new record only fills these in, so that it costs no allocation.
    private readonly double[] _recordPoint = new double[dimensions];
    private TrialId _recordId;
    private Outcome _recordOutcome = Outcome.Of(Fitness.Failed);

    /// <summary>gBest: the best single result by the first goal. Until an evaluation succeeds, it is that of the point which was nearest to being allowed.</summary>
    public Fitness Record => _recordOutcome.Fitness;

    public bool HasSuccess => Record.HasValue;

    /// <summary>Empty with one goal, and until a result is feasible.</summary>
    public ParetoFront Front { get; } = new();

    /// <summary>The balanced point of the front if there is one, and else the record. Null until an evaluation has succeeded.</summary>
    public ScoredTrial? Best
    {
        get
        {
            if (Front.Count > 0)
            {
                return Front.Balanced;
            }

            return HasSuccess ? RecordHolder() : null;
        }
    }

    /// <summary>The point that came closest to meeting the constraints over variables. Null once an evaluation has succeeded.</summary>
    public ScoredTrial? ClosestRejected => HasSuccess || Record.IsFailed ? null : RecordHolder();

    /// <summary>A tie goes to the earlier iteration, and then to the lower particle.</summary>
    public static bool Beats(Fitness fitness, TrialId id, Fitness best, TrialId bestId) =>
        fitness.IsBetterThan(best) || (fitness == best && (id.Iteration, id.Particle).CompareTo((bestId.Iteration, bestId.Particle)) < 0);

    public void Offer(TrialId id, ReadOnlySpan<double> point, in Outcome outcome)
    {
        if (outcome is { Vector.Goals.Count: > 1, Fitness.IsFeasible: true })
        {
            Front.Add(new(id, point.ToArray(), outcome));
        }

        if (Beats(outcome.Fitness, id, Record, _recordId))
        {
            SetRecord(id, point, outcome);
        }
    }

    public IEnumerable<Snapshot> Save() => [RecordSection.Save(RecordHolder().Write), .. FrontSection.SaveAll(Front.Members, SwarmLimits.ItemsAtOnce(dimensions))];

    public void Restore(ILookup<string, Snapshot> checkpoint)
    {
        RecordSection.Restore(checkpoint, ReadRecord);
        FrontSection.RestoreAll(checkpoint, ScoredTrial.Read).ForEach(Front.Add);
    }

    private ScoredTrial RecordHolder() => new(_recordId, [.. _recordPoint], _recordOutcome);

    private void SetRecord(TrialId id, ReadOnlySpan<double> point, in Outcome outcome)
    {
        _recordId = id;
        _recordOutcome = outcome.WithoutResiduals();
        point.CopyTo(_recordPoint);
    }

    private void ReadRecord(BinaryReader reader)
    {
        var record = ScoredTrial.Read(reader);
        if (record.Point.Length != dimensions)
        {
            throw new InvalidDataException("The checkpoint holds a swarm of other variables than the problem's.");
        }

        SetRecord(record.Id, record.Point, record.Outcome);
    }
}
