using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>What a search keeps of all the run's results: an evenly thinned front, and the latest of the rest. Its size is bounded.</summary>
internal sealed class ResultPool(FrontTuning tuning)
{
    /// <summary>Feasible, and none dominates or equals another.</summary>
    public List<Observation> Front { get; private set; } = [];

    /// <summary>Oldest first, with the failures.</summary>
    public List<Observation> Others { get; private set; } = [];

    /// <summary>While there is no front: the result that is nearest to being feasible.</summary>
    public Observation? Nearest { get; private set; }

    public long Count { get; private set; }

    /// <summary>The front has a member.</summary>
    public GoalBox Box => new(Across(goals => goals.Min()), Across(goals => goals.Max()));

    public void Add(Observation result)
    {
        Nearest = Observation.Better(Nearest, result.Outcome.Kind == OutcomeKind.Cached ? null : result);
        if (result.Outcome.Kind != OutcomeKind.Evaluated)
        {
            return;
        }

        Count++;
        if (result is not { Fitness.IsFeasible: true, Outcome.Goals: var goals } || Front.Exists(member => Covers(member.Outcome.Goals, goals)))
        {
            Others.Add(result);
            return;
        }

        Others.AddRange(Front.Where(member => Covers(goals, member.Outcome.Goals)));
        Front.RemoveAll(member => Covers(goals, member.Outcome.Goals));
        Front.Add(result);
    }

    public void Trim()
    {
        Others.RemoveRange(0, Math.Max(0, Others.Count - tuning.MostOthers));
        if (Front.Count > tuning.MostOnFront)
        {
            Front = SpreadOverFront(tuning.MostOnFront * 3 / 4);
        }
    }

    /// <summary>At most so many members: the ends first, and then each time the one that is furthest from all before it.</summary>
    public List<Observation> SpreadOverFront(int count)
    {
        if (Front.Count == 0)
        {
            return [];
        }

        var box = Box;
        var places = Front.ConvertAll(member => member.Outcome.Goals.Select(box.Scaled).ToArray());
        var ends = Enumerable.Range(0, box.Ideal.Length).Select(g => places.IndexOf(places.MinBy(place => place[g])!));
        return [.. FarthestPoints.Of(places, ends, count).Select(i => Front[i])];
    }

    public void Write(BinaryWriter writer)
    {
        Array.ForEach([Front, Others], list => writer.WriteList(list, result => result.Write(writer)));
        writer.WriteOptional(Nearest);
        writer.Write(Count);
    }

    public void Read(BinaryReader reader)
    {
        Front = reader.ReadList(Observation.Read);
        Others = reader.ReadList(Observation.Read);
        Nearest = reader.ReadOptional(Observation.Read);
        Count = reader.ReadInt64();
    }

    private static bool Covers(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        DominanceTree<double[]>.Dominates(first, second) || first.SequenceEqual(second);

    private double[] Across(Func<IEnumerable<double>, double> reduce) =>
        [.. Front[0].Outcome.Goals.Select((_, g) => reduce(Front.Select(member => member.Outcome.Goals[g])))];
}
