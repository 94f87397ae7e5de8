using OrleansPso.Core.Coordination.Noise;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// How a noisy run ends. Its last moves leave the searches: first the leaders race, and then the winner is drawn again and again.
/// Only those last draws make the answer, since any that helped to choose it would flatter it.
/// </summary>
internal sealed class Confirmation(SwarmSetup setup, Allocator allocator, Incumbent best, RunCounters counters)
{
    private const int MostLeaders = 8;
    private const int DrawsPerLeader = 3;

    // Beside the leaders of a search's model, in case that is wrong.
    private const int LuckyLeaders = 2;

    // With fewer, a point's draws are mostly the luck that made it a leader.
    private const int DrawsWorthKeeping = 4;

    // A time limit may leave room for far more than were planned.
    private const int MostDraws = 2000;

    private readonly ReplicatePool _pool = new(setup.Shape.Constraints);
    private StopReason? _cause;
    private Race? _race;
    private double[]? _winner;
    private long _planned;
    private long _issued;
    private long _received;

    // After a target has turned out to be luck, the run doubles before it tries again.
    private long _noTargetBefore;

    /// <summary>What the journal names as the neighborhood of its draws.</summary>
    public static NeighborhoodId Id { get; } = new(-1, "confirmation");

    private bool HasLeaders => best.IsEvaluated;

    /// <summary>Where the next move is to go, or null if that is up to its search.</summary>
    /// <param name="movesLeft">With this one, by the limits on evaluations and iterations.</param>
    /// <param name="particles">The size of the swarm.</param>
    public double[]? NextPoint(long movesLeft, int particles)
    {
        if (_cause is null && HasLeaders && movesLeft <= ConfirmationBudget.Of(counters.Evaluations + Math.Min(movesLeft, int.MaxValue), particles))
        {
            (_cause, _planned) = (StopReason.Evaluations, movesLeft);
        }

        if (_cause is null || _issued >= MostDraws)
        {
            return null;
        }

        _planned = _issued == 0 ? Math.Min(_planned, movesLeft) : _planned;
        _race = _issued++ == 0 ? new Race(Nominate(), (1 - ConfirmationBudget.RaceShare) * _planned) : _race;
        var raceDraws = ConfirmationBudget.RaceShare * _planned;
        var isLate = _issued > _planned - raceDraws;
        if (_winner is null ? _race!.Count == 1 || (_issued > raceDraws && _received >= raceDraws / 2) || isLate : !isLate && _race!.MustReplace(_winner))
        {
            best.Choose(_winner = _race!.Winner);
        }

        return _winner ?? _race!.Next();
    }

    /// <summary>Takes in each outcome, in an order that one seed repeats.</summary>
    public void Note(double[] point, in Outcome outcome, bool isOwn)
    {
        if (outcome.Kind == OutcomeKind.Evaluated)
        {
            _pool.Add(point, outcome);
            _race?.Note(point, outcome);
        }

        _received += isOwn && _cause is not null ? 1 : 0;
    }

    /// <summary>Whether a criterion that gives no warning ends the run. Once it is reached, it first has the leaders confirmed.</summary>
    public bool Ends(StopReason reason, bool isReached, int particles)
    {
        if (_cause is null && isReached && HasLeaders && (reason != StopReason.Target || (counters.Evaluations >= _noTargetBefore && MeetsTarget(Smoothed()))))
        {
            (_cause, _planned) = (reason, ConfirmationBudget.Of(counters.Evaluations + (4L * particles), particles));
        }

        if (_cause != reason || _received < _planned)
        {
            return isReached && !HasLeaders;
        }

        if (reason == StopReason.Target && !MeetsTarget(best.Confirmed?.Fitness ?? Fitness.Failed))
        {
            _noTargetBefore = 2 * counters.Evaluations;
            Plan(0);
        }

        return _cause == reason;
    }

    /// <summary>What to <see cref="Plan"/> for a time limit, by the pace so far. Null if nothing has to change.</summary>
    public long? PlanFor(TimeSpan elapsed, TimeSpan? limit, int particles)
    {
        var movesLeft = limit is null ? int.MaxValue : (long)Math.Clamp(counters.Evaluations * (limit.Value - elapsed).TotalSeconds / Math.Max(elapsed.TotalSeconds, 1e-9), 0, int.MaxValue);
        return _cause switch
        {
            null when HasLeaders && elapsed > limit / 2 && movesLeft > 0 && movesLeft <= ConfirmationBudget.Of(counters.Evaluations + movesLeft, particles) => movesLeft,
            StopReason.Time when movesLeft > (2 * _planned) + particles => 0,
            _ => null,
        };
    }

    /// <summary>Begins with so many draws for a time limit, or with 0 goes back to searching. The last answer stands until there is another.</summary>
    public void Plan(long draws)
    {
        (_cause, _planned, _issued, _received, _race, _winner) = (draws > 0 ? StopReason.Time : null, draws, 0, 0, null, null);
        best.Choose(null);
    }

    public void Write(BinaryWriter writer)
    {
        _pool.Write(writer);
        writer.Write((int?)_cause ?? -1);
        writer.WriteOptional(_race);
        writer.WriteOptionalDoubles(_winner);
        Array.ForEach([_planned, _issued, _received, _noTargetBefore], writer.Write);
    }

    public void Read(BinaryReader reader)
    {
        _pool.Read(reader);
        (_cause, _race, _winner) = (reader.ReadInt32() is >= 0 and var cause ? (StopReason)cause : null, reader.ReadOptional(Race.Read), reader.ReadOptionalDoubles());
        (_planned, _issued, _received, _noTargetBefore) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
    }

    private bool MeetsTarget(Fitness fitness) => !Fitness.Of(setup.Goal, setup.Stop.Target!.Value, 0).IsBetterThan(fitness);

    private Fitness Smoothed() => allocator.Leaders is [var first, ..] ? first.Fitness : _pool.Ranked().Select(each => each.Fitness).FirstOrDefault(Fitness.Failed);

    private List<Replicates> Nominate()
    {
        var modelled = allocator.Leaders.Select(ToEntrant).OfType<Replicates>().ToList();
        var drawn = _pool.Ranked().Select(each => each.Draws.Count < DrawsWorthKeeping ? Replicates.None(each.Draws.Point, setup.Shape.Constraints) : each.Draws);
        var room = (int)Math.Clamp(ConfirmationBudget.RaceShare * _planned / DrawsPerLeader, 1, MostLeaders);
        return
        [
            .. modelled.Concat(drawn.Take(modelled.Count > 0 ? LuckyLeaders : room)).DefaultIfEmpty(Replicates.None([.. best.Answer.Point], setup.Shape.Constraints))
                .DistinctBy(each => Fingerprint.Of(each.Point)).Take(room),
        ];
    }

    /// <summary>Null if it can't be brought within the constraints over variables.</summary>
    private Replicates? ToEntrant(Observation leader)
    {
        var (point, random) = (new double[leader.Position.Length], setup.RandomFor(RandomStream.Swarm, counters.Evaluations, Purpose.Decoding));
        return setup.Decoder.Settle(leader.Position.AsSpan().ToArray(), point, [], ref random) > 0
            ? null
            : Replicates.None(point, setup.Shape.Constraints) with { ExpectedExcesses = [.. leader.Outcome.Constraints] };
    }
}
