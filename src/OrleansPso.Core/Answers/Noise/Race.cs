using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>Draws a few contenders again, to choose the finalists among them.</summary>
/// <param name="entrants">With what is known of each already.</param>
/// <param name="finalDraws">How many draws are left for the finalists.</param>
internal abstract class Race(List<Replicates> entrants, double finalDraws) : IWritable
{
    /// <summary>By how many standard errors of its draws to come a finalist should meet each constraint.</summary>
    protected const double FeasibleMargin = 3;

    private List<int> _open = [.. entrants.Select(_ => 0)];

    /// <summary>Whether there is nothing to choose.</summary>
    public bool IsUncontested => entrants.Count == 1;

    protected List<Replicates> Entrants => entrants;

    protected double FinalDraws => finalDraws;

    public static T Read<T>(BinaryReader reader, ResultShape shape, Func<List<Replicates>, double, T> create)
        where T : Race
    {
        var race = create(reader.ReadList(_ => Replicates.Read(reader, shape)), reader.ReadDouble());
        race._open = reader.ReadList(_ => reader.ReadInt32());
        return race;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(entrants, entrant => entrant.Write(writer));
        writer.Write(finalDraws);
        writer.WriteList(_open, writer.Write);
    }

    /// <summary>The point to draw next.</summary>
    public double[] Next()
    {
        var next = ChooseEntrant();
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

    /// <summary>At least one, by the draws so far.</summary>
    public abstract List<double[]> Finalists();

    /// <summary>Whether the draws since have shown that finalists were badly chosen.</summary>
    public virtual bool MustReplace(IReadOnlyList<double[]> finalists) => false;

    protected abstract int ChooseEntrant();

    /// <summary>The draws of an entrant that are under way.</summary>
    protected int OpenDraws(int entrant) => _open[entrant];

    protected int LeastDrawn() => Enumerable.Range(0, entrants.Count).MinBy(i => entrants[i].Tries + _open[i]);
}
