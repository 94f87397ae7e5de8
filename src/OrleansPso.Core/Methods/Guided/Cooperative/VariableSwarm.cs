using OrleansPso.Core.Numerics;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Coefficients;

namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>A small particle swarm along one ordered variable.</summary>
internal sealed class VariableSwarm(SwarmTuning tuning, Scale scale, double lower, double upper)
{
    private readonly Member[] _members = [.. Enumerable.Repeat(Member.Unplaced, tuning.Members)];
    private int _moves;

    public Profile Profile { get; } = new();

    /// <summary>
    /// Goes to the bottom of a single valley. Otherwise it moves the next member, by the most promising of some flights or else
    /// afresh to a better place. NaN if all those are known.
    /// </summary>
    /// <param name="weights">Null for fresh places instead of flights.</param>
    /// <param name="inFlight">The places that have no result yet.</param>
    /// <param name="wantsDigits">Whether to go to the bottom of the lowest dip even if there are others.</param>
    /// <param name="random">For this move.</param>
    public double Move(Weights? weights, IEnumerable<double> inFlight, bool wantsDigits, ref RandomStream random)
    {
        var bottom = scale.Snap(Math.Clamp(wantsDigits ? Profile.BottomOfDip(tuning.Resolution * (upper - lower)) : Profile.Bottom(), lower, upper));
        if (!double.IsNaN(bottom) && Profile.LevelAt(bottom) is null && !inFlight.Contains(bottom))
        {
            return bottom;
        }

        var turn = _moves++ % _members.Length;
        var member = _members[turn];
        var own = Profile.LevelAt(member.Position) < (Profile.LevelAt(member.Best) ?? double.PositiveInfinity) ? member.Position : member.Best;
        var aim = -(tuning.Aim * Profile.Relief) - double.Epsilon;
        var flying = inFlight.ToArray();
        var chosen = Member.Unplaced;
        var least = double.PositiveInfinity;
        var flies = weights is not null && !double.IsNaN(own);
        for (var i = 0; i < tuning.Scouts + (flies ? 0 : tuning.Flights); i++)
        {
            Consider(Member.Unplaced with { Position = random.NextDouble(lower, upper) });
        }

        for (var i = 0; i < tuning.Flights && flies && weights is { } pulls; i++)
        {
            var (r1, r2) = random.NextPair();
            var velocity = (pulls.Inertia * member.Velocity)
                + (pulls.Cognitive * r1 * (own - member.Position))
                + (pulls.Social * r2 * (Profile.Lowest.At - member.Position));
            Consider(new(Math.Clamp(member.Position + velocity, lower, upper), velocity, own));
        }

        _members[turn] = chosen;
        return chosen.Position;

        void Consider(Member moved)
        {
            moved = moved with { Position = scale.Snap(moved.Position) };
            var difficulty = Profile.Difficulty(moved.Position, aim, flying, lower, upper);
            if (difficulty < least)
            {
                chosen = moved;
                least = difficulty;
            }
        }
    }

    public void Write(BinaryWriter writer)
    {
        Array.ForEach(_members, member => writer.WriteDoubles([member.Position, member.Velocity, member.Best]));
        writer.Write(_moves);
        Profile.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        foreach (ref var member in _members.AsSpan())
        {
            var numbers = reader.ReadDoubles();
            member = new(numbers[0], numbers[1], numbers[2]);
        }

        _moves = reader.ReadInt32();
        Profile.Read(reader);
    }

    /// <summary>Its best leaves out its present position, whose result may not have come yet.</summary>
    private readonly record struct Member(double Position, double Velocity, double Best)
    {
        public static Member Unplaced => new(double.NaN, 0, double.NaN);
    }
}
