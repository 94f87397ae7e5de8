using OrleansPso.Core.Answers.Noise;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Answers;

/// <summary>
/// The answer of a noisy run. Its last moves leave the searches: the finalists are chosen, for one goal by a race, and then drawn again and again.
/// Only those last draws make the answer, since any that helped to choose it would flatter it.
/// </summary>
/// <param name="setup">The run.</param>
/// <param name="contenders">For the best of one goal, or for a front.</param>
/// <param name="counters">What the run has spent.</param>
/// <param name="leaders">The positions that the searches' models take for the best, with what they expect there.</param>
internal sealed class MeanSelector(SwarmSetup setup, Contenders contenders, RunCounters counters, Func<IReadOnlyList<Observation>> leaders) : AnswerSelector(setup)
{
    // A time limit may leave room for far more than were planned.
    private const int MostDraws = 2000;

    // A criterion that is reached without warning leaves no budget, so the confirmation is sized as for so many more rounds.
    private const long RoundsAfterStop = 4;

    private static readonly CheckpointSection ConfirmationSection = new("confirmation", 2);
    private static readonly CheckpointSection FinalistsSection = new("finalists", 1);

    private readonly Finalists _finalists = new(setup.Space.Dimensions);

    // What is about to end the run. Null while it searches.
    private StopReason? _cause;
    private Race? _race;
    private long _planned;
    private long _issued;
    private long _received;

    // After a target has turned out to be luck, the run doubles before it tries again.
    private long _noTargetBefore;

    protected override Leaderboard Reported => _finalists.Means ?? Results;

    private bool MayBegin => _cause is null && Results.HasSuccess;

    private double RaceDraws => contenders.Budget.RaceShare * _planned;

    /// <summary>Whether too few draws are left for another winner.</summary>
    private bool IsLate => _issued > _planned - RaceDraws;

    public override Draws? DrawsOf(ScoredTrial reported) => _finalists.DrawsAt(reported.Point);

    public override IReadOnlyList<Estimate> EstimatesOf(ScoredTrial reported) =>
        DrawsOf(reported)?.Estimates(Setup.Shape) ?? [.. Setup.Shape.Goals.Select(_ => Estimate.OfOneDraw(Setup.Shape.Constraints > 0))];

    public override void Offer(TrialId id, ReadOnlySpan<double> point, in Outcome outcome)
    {
        base.Offer(id, point, outcome);
        _finalists.Offer(id, point, outcome);
    }

    public override void Note(double[] point, in Outcome outcome, NeighborhoodId? movedIn)
    {
        if (outcome.Kind == OutcomeKind.Evaluated)
        {
            contenders.Add(point, outcome);
            _race?.Note(point, outcome);
        }

        if (movedIn == Confirmation && _cause is not null)
        {
            _received++;
        }
    }

    public override double[]? NextRepeat(Func<long> countMovesLeft, int particles)
    {
        var movesLeft = countMovesLeft();
        if (movesLeft <= 0)
        {
            return null;
        }

        if (MayBegin && movesLeft <= contenders.Budget.Draws(counters.Evaluations + Math.Min(movesLeft, int.MaxValue), particles))
        {
            Begin(StopReason.Evaluations, movesLeft);
        }

        if (_cause is null || _issued >= MostDraws)
        {
            return null;
        }

        if (_issued == 0)
        {
            _planned = Math.Min(_planned, movesLeft);
            Nominate();
        }

        _issued++;
        if (_race is not null && MustChooseWinner(_race))
        {
            _finalists.Choose([_race.Winner.Point]);
        }

        return _finalists.AreChosen ? _finalists.Points[(int)(_issued % _finalists.Points.Count)] : _race!.Next();
    }

    public override bool AllowsStop(StopReason reason, bool isReached, int particles)
    {
        if (MayBegin && isReached && (reason != StopReason.Target || MayHaveReachedTarget()))
        {
            Begin(reason, contenders.Budget.Draws(counters.Evaluations + (RoundsAfterStop * particles), particles));
        }

        var isConfirmed = _cause == reason && _received >= _planned;
        if (!isConfirmed)
        {
            return isReached && !Results.HasSuccess;
        }

        if (reason == StopReason.Target && !MeetsTarget(_finalists.Means?.Record ?? Fitness.Failed))
        {
            _noTargetBefore = 2 * counters.Evaluations;
            PlanRepeats(0);
            return false;
        }

        return true;
    }

    public override long? RepeatsForTime(TimeSpan elapsed, TimeSpan? limit, int particles)
    {
        var movesLeft = MovesInTimeLeft(elapsed, limit);
        var isNearlyUp = elapsed > limit / 2 && movesLeft > 0 && movesLeft <= contenders.Budget.Draws(counters.Evaluations + movesLeft, particles);
        if (MayBegin && isNearlyUp)
        {
            return movesLeft;
        }

        var hasGotMoreTime = _cause == StopReason.Time && movesLeft > (2 * _planned) + particles;
        return hasGotMoreTime ? 0 : null;
    }

    /// <summary>The last answer stands until there is another.</summary>
    public override void PlanRepeats(long count)
    {
        Begin(count > 0 ? StopReason.Time : null, count);
        _issued = 0;
        _received = 0;
        _race = null;
        _finalists.Choose([]);
    }

    public override IEnumerable<Snapshot> Save() => [.. base.Save(), ConfirmationSection.Save(Write), FinalistsSection.Save(_finalists.Write)];

    public override void Restore(ILookup<string, Snapshot> checkpoint)
    {
        base.Restore(checkpoint);
        ConfirmationSection.Restore(checkpoint, Read);
        FinalistsSection.Restore(checkpoint, _finalists.Read);
    }

    private void Begin(StopReason? cause, long draws)
    {
        _cause = cause;
        _planned = draws;
    }

    private void Nominate()
    {
        var nomination = contenders.Nominate(Modelled(), Best!.Point, _planned);
        _race = nomination.Race;
        _finalists.Choose(nomination.Finalists);
    }

    private bool MustChooseWinner(Race race)
    {
        if (_finalists.AreChosen)
        {
            return !IsLate && race.MustReplace(_finalists.Points[0]);
        }

        var hasRaced = _issued > RaceDraws && _received >= RaceDraws / 2;
        return race.IsUncontested || hasRaced || IsLate;
    }

    private long MovesInTimeLeft(TimeSpan elapsed, TimeSpan? limit)
    {
        if (limit is null)
        {
            return int.MaxValue;
        }

        return (long)Math.Clamp(counters.Evaluations * (limit.Value - elapsed).TotalSeconds / Math.Max(elapsed.TotalSeconds, 1e-9), 0, int.MaxValue);
    }

    /// <summary>By a model or by means, since a single draw may reach it by luck.</summary>
    private bool MayHaveReachedTarget() =>
        counters.Evaluations >= _noTargetBefore && MeetsTarget(leaders() is [var first, ..] ? first.Fitness : contenders.BestFitness());

    private bool MeetsTarget(Fitness fitness) => !Fitness.Of(Setup.Goal, Setup.Stop.Target!.Value, 0).IsBetterThan(fitness);

    /// <summary>The models' leaders as points, without those that can't be brought within the constraints over variables.</summary>
    private List<ScoredTrial> Modelled()
    {
        var modelled = new List<ScoredTrial>();
        foreach (var leader in leaders())
        {
            var point = new double[leader.Position.Length];
            var random = Setup.RandomFor(RandomStream.Swarm, counters.Evaluations, Purpose.Decoding);
            var violation = Setup.Decoder.Settle([.. leader.Position], point, [], ref random);
            if (violation is not > 0)
            {
                modelled.Add(new(default, point, leader.Outcome));
            }
        }

        return modelled;
    }

    private void Write(BinaryWriter writer)
    {
        contenders.Write(writer);
        writer.Write((int?)_cause ?? -1);
        writer.WriteOptional(_race);
        writer.Write(_planned);
        writer.Write(_issued);
        writer.Write(_received);
        writer.Write(_noTargetBefore);
    }

    private void Read(BinaryReader reader)
    {
        contenders.Read(reader);
        _cause = reader.ReadInt32() is >= 0 and var cause ? (StopReason)cause : null;
        _race = reader.ReadOptional(_ => Race.Read(reader, Setup.Shape));
        _planned = reader.ReadInt64();
        _issued = reader.ReadInt64();
        _received = reader.ReadInt64();
        _noTargetBefore = reader.ReadInt64();
    }
}
