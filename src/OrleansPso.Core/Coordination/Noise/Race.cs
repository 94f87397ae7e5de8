using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Coordination.Noise;

/// <summary>Finds the best of a few leaders. Each draw goes to the one that may still be best, by a lower confidence bound.</summary>
/// <param name="leaders">With what is known of each already.</param>
/// <param name="winnersDraws">How many draws will have to show that the winner is feasible.</param>
internal sealed class Race(List<Replicates> leaders, double winnersDraws) : IWritable
{
    // In standard errors.
    private const double Optimism = 2;
    private const double Caution = 0.5;
    private const double Handicap = 3;
    private const double FeasibleMargin = 3;
    private const double OnCourseMargin = 2;

    private const int FirstDraws = 2;
    private const int FewestToJudge = 10;

    // For each leader, the draws that are under way.
    private List<int> _open = [.. leaders.Select(_ => 0)];

    public int Count => leaders.Count;

    public double[] Winner => leaders[Best(Caution, countsOpen: false)].Point;

    public static Race Read(BinaryReader reader) => new(reader.ReadList(Replicates.Read), reader.ReadDouble()) { _open = reader.ReadList(_ => reader.ReadInt32()) };

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(leaders, leader => leader.Write(writer));
        writer.Write(winnersDraws);
        writer.WriteList(_open, writer.Write);
    }

    public double[] Next()
    {
        // Nothing can be said for one leader over another before each has results.
        var next = leaders.Exists(leader => leader.Count + leader.Failures < FirstDraws)
            ? Enumerable.Range(0, Count).MinBy(i => leaders[i].Count + leaders[i].Failures + _open[i])
            : Best(-Optimism, countsOpen: true);
        _open[next]++;
        return leaders[next].Point;
    }

    /// <summary>Whether a winner's draws so far would not show it to be feasible, while another leader's may.</summary>
    public bool MustReplace(double[] winner)
    {
        var (variances, margin) = (Replicates.PooledVariances(leaders), OnCourseMargin / Math.Sqrt(winnersDraws));
        var own = leaders.Find(leader => leader.Point.AsSpan().SequenceEqual(winner))! with { ExpectedExcesses = null };
        return own.Count + own.Failures >= FewestToJudge && !own.Bound(variances, 0, margin).IsFeasible
            && leaders[Best(Caution, countsOpen: false)] is var other && !other.Point.AsSpan().SequenceEqual(winner) && other.Bound(variances, 0, margin).IsFeasible;
    }

    public void Note(double[] point, in Outcome outcome)
    {
        if (leaders.FindIndex(leader => leader.Point.AsSpan().SequenceEqual(point)) is >= 0 and var i)
        {
            (leaders[i], _open[i]) = (leaders[i].With(outcome), Math.Max(0, _open[i] - 1));
        }
    }

    private int Best(double errors, bool countsOpen)
    {
        var variances = Replicates.PooledVariances(leaders);
        return Enumerable.Range(0, Count).MinBy(
            i => leaders[i].Bound(variances, errors + HandicapOf(leaders[i]), FeasibleMargin / Math.Sqrt(winnersDraws), countsOpen ? _open[i] : 0), Observation.BestFirst);

        // A model has far more behind it than a few draws, so a leader that only luck has named must win clearly.
        double HandicapOf(Replicates leader) => !countsOpen && leader.ExpectedExcesses is null && leaders[0].ExpectedExcesses is not null ? Handicap : 0;
    }
}
