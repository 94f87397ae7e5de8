using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>Finds the best of a few entrants. Each draw goes to the one that may still be best, by a lower confidence bound.</summary>
/// <param name="entrants">With what is known of each already.</param>
/// <param name="winnersDraws">How many draws will have to show that the winner is feasible.</param>
internal sealed class Race(List<Replicates> entrants, double winnersDraws) : IWritable
{
    // In standard errors.
    private const double Optimism = 2;
    private const double Caution = 0.5;
    private const double Handicap = 3;
    private const double FeasibleMargin = 3;
    private const double OnCourseMargin = 2;

    private const int FirstDraws = 2;
    private const int FewestToJudge = 10;

    // For each entrant, the draws that are under way.
    private List<int> _open = [.. entrants.Select(_ => 0)];

    /// <summary>Whether there is nothing to choose.</summary>
    public bool IsUncontested => entrants.Count == 1;

    /// <summary>By the draws so far.</summary>
    public Replicates Winner => entrants[Best(Caution, isFinal: true)];

    public static Race Read(BinaryReader reader, ResultShape shape) =>
        new(reader.ReadList(_ => Replicates.Read(reader, shape)), reader.ReadDouble()) { _open = reader.ReadList(_ => reader.ReadInt32()) };

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(entrants, entrant => entrant.Write(writer));
        writer.Write(winnersDraws);
        writer.WriteList(_open, writer.Write);
    }

    /// <summary>The point to draw next.</summary>
    public double[] Next()
    {
        // Nothing can be said for one entrant over another before each has results.
        var isEarly = entrants.Exists(entrant => entrant.Tries < FirstDraws);
        var next = isEarly ? LeastDrawn() : Best(-Optimism, isFinal: false);
        _open[next]++;
        return entrants[next].Point;
    }

    public void Note(double[] point, in Outcome outcome)
    {
        var place = entrants.FindIndex(entrant => entrant.IsAt(point));
        if (place >= 0)
        {
            entrants[place] = entrants[place].With(outcome);
            _open[place] = Math.Max(0, _open[place] - 1);
        }
    }

    /// <summary>Whether an earlier winner's draws so far would not show it to be feasible, while another entrant's may.</summary>
    public bool MustReplace(double[] chosen)
    {
        var variances = Replicates.PooledVariances(entrants);
        var margin = OnCourseMargin / Math.Sqrt(winnersDraws);
        var own = entrants.Find(entrant => entrant.IsAt(chosen))! with { ExpectedExcesses = null };
        if (own.Tries < FewestToJudge || own.Bound(variances, 0, margin).IsFeasible)
        {
            return false;
        }

        var other = Winner;
        return !other.IsAt(chosen) && other.Bound(variances, 0, margin).IsFeasible;
    }

    private int LeastDrawn() => Enumerable.Range(0, entrants.Count).MinBy(i => entrants[i].Tries + _open[i]);

    private int Best(double errors, bool isFinal)
    {
        var variances = Replicates.PooledVariances(entrants);
        var margin = FeasibleMargin / Math.Sqrt(winnersDraws);
        return Enumerable.Range(0, entrants.Count).MinBy(BoundOf, Observation.BestFirst);

        Fitness BoundOf(int i)
        {
            // A model has far more behind it than a few draws, so an entrant that only luck has named must win clearly.
            var isOnlyLucky = entrants[i].ExpectedExcesses is null && entrants[0].ExpectedExcesses is not null;
            var handicap = isFinal && isOnlyLucky ? Handicap : 0;
            return entrants[i].Bound(variances, errors + handicap, margin, isFinal ? 0 : _open[i]);
        }
    }
}
