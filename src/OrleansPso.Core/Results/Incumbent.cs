using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Results;

/// <summary>
/// gBest: the one place that decides which point of a run is its best. That is the record, the best single result, or until an evaluation has
/// succeeded the rejected point which came closest to meeting the constraints. Two things overrule the record: under noise the mean of
/// a point that was chosen and drawn again, and with several goals the balanced point of the front.
/// </summary>
internal sealed class Incumbent(int dimensions, bool hasGoals = false)
{
    private double[] _recordPoint = new double[dimensions];
    private (long Iteration, int Particle) _recordOrigin;
    private Draws? _drawing;

    public Fitness Record { get; private set; } = Fitness.Failed;

    /// <summary>Whether the best is an evaluation, and so an answer.</summary>
    public bool IsEvaluated => Record.HasValue;

    public bool IsRejected => !Record.HasValue && !Record.IsFailed;

    /// <summary>Null unless there are several goals.</summary>
    public ParetoFront? Front { get; } = hasGoals ? new() : null;

    /// <summary>The draws behind the best, once a chosen point has two.</summary>
    public Draws? Confirmed { get; private set; }

    public Solution Answer => Confirmed is { } draws ? new(draws.Origins[0].Iteration, draws.Origins[0].Particle, draws.Point, draws.Fitness)
        : Front is { Count: > 0 } front ? front.Balanced
        : new(_recordOrigin.Iteration, _recordOrigin.Particle, _recordPoint, Record, RecordGoals);

    /// <summary>Whether <see cref="Answer"/> is other than the record, and so may change without <see cref="Offer"/> saying so.</summary>
    public bool IsOverruled => Confirmed is not null || Front?.Count > 0;

    private double[]? RecordGoals { get; set; }

    /// <summary>Ties go to the earlier iteration, then the lower particle, so the order in which results arrive doesn't matter.</summary>
    public static bool Beats(Fitness fitness, (long Iteration, int Particle) origin, Fitness best, (long Iteration, int Particle) bestOrigin) =>
        fitness.IsBetterThan(best) || (fitness == best && origin.CompareTo(bestOrigin) < 0);

    /// <summary>Returns whether the result is the new best, as a record that nothing overrules.</summary>
    public bool Offer(long iteration, int particle, ReadOnlySpan<double> point, in Outcome outcome)
    {
        if (Front is not null && outcome.Fitness.IsFeasible)
        {
            Front?.Add(new(iteration, particle, point.ToArray(), outcome.Fitness, [.. outcome.Goals]));
        }
        else if (_drawing is not null && outcome.Fitness.HasValue && point.SequenceEqual(_drawing.Point))
        {
            _drawing.Add(iteration, particle, outcome);
            Confirmed = _drawing.Count > 1 ? _drawing : Confirmed;
        }

        if (!Beats(outcome.Fitness, (iteration, particle), Record, _recordOrigin))
        {
            return false;
        }

        (Record, _recordOrigin, RecordGoals) = (outcome.Fitness, (iteration, particle), Front is not null && outcome.IsSuccess ? [.. outcome.Goals] : null);
        point.CopyTo(_recordPoint);
        return !IsOverruled;
    }

    /// <summary>Null unless the run is noisy and has an answer.</summary>
    public Estimate? EstimateFor(bool isNoisy, Goal goal, int outputConstraints) =>
        isNoisy && IsEvaluated ? Confirmed?.ToEstimate(goal) ?? Estimate.OfOneDraw(outputConstraints > 0) : null;

    /// <summary>From now on the results at this point make the best, or with null no further results do.</summary>
    public void Choose(double[]? point) => _drawing = point is null ? null : new(point);

    public void Write(BinaryWriter writer)
    {
        Record.Write(writer);
        writer.WriteDoubles(_recordPoint);
        writer.Write(_recordOrigin.Iteration);
        writer.Write(_recordOrigin.Particle);
        if (RecordGoals is not null || _drawing is not null || Confirmed is not null)
        {
            writer.WriteOptionalDoubles(RecordGoals);
            writer.WriteOptional(_drawing);
            writer.WriteOptional(Confirmed == _drawing ? null : Confirmed);
        }
    }

    /// <summary>What release 1 stored.</summary>
    public void ReadRecord(BinaryReader reader) =>
        (Record, _recordPoint, _recordOrigin) = (Fitness.Read(reader), reader.ReadDoubles(), (reader.ReadInt64(), reader.ReadInt32()));

    /// <summary>All but the front, up to the end of its section.</summary>
    public void Read(BinaryReader reader)
    {
        ReadRecord(reader);
        if (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            (RecordGoals, _drawing) = (reader.ReadOptionalDoubles(), reader.ReadOptional(Draws.Read));
            Confirmed = reader.ReadOptional(Draws.Read) ?? (_drawing?.Count > 1 ? _drawing : null);
        }
    }
}
