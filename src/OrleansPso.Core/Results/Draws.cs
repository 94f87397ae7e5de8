using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Results;

/// <summary>The evaluations of a noisy run's chosen point since it was chosen. The order in which they arrive changes no bit of what they show.</summary>
internal sealed class Draws(double[] point) : IWritable
{
    private readonly SortedList<(long Iteration, int Particle), Outcome> _outcomes = [];

    public double[] Point => point;

    public int Count => _outcomes.Count;

    public IList<(long Iteration, int Particle)> Origins => _outcomes.Keys;

    /// <summary>For each constraint over outputs, what its mean excess is below with the stated confidence.</summary>
    public double[] ExcessBounds =>
        [.. _outcomes.Values[0].Constraints.Select((_, c) => Moments.Of(_outcomes.Values.Select(outcome => outcome.Constraints[c])).Quantile(Estimate.Confidence))];

    /// <summary>The mean value, and the violation that can't be ruled out.</summary>
    public Fitness Fitness => Fitness.Of(Goal.Minimize, Values.Mean, ExcessBounds);

    public bool AreAllEqual => _outcomes.Values.All(outcome => outcome.Fitness == _outcomes.Values[0].Fitness && outcome.Constraints.AsSpan().SequenceEqual(_outcomes.Values[0].Constraints));

    private Moments Values => Moments.Of(_outcomes.Values.Select(outcome => outcome.Fitness.Value));

    public static Draws Read(BinaryReader reader)
    {
        var draws = new Draws(reader.ReadDoubles());
        reader.ReadList(_ => (reader.ReadInt64(), reader.ReadInt32(), Outcome.Read(reader))).ForEach(each => draws.Add(each.Item1, each.Item2, each.Item3));
        return draws;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(point);
        writer.WriteList(_outcomes, each =>
        {
            writer.Write(each.Key.Iteration);
            writer.Write(each.Key.Particle);
            each.Value.Write(writer);
        });
    }

    public void Add(long iteration, int particle, in Outcome outcome) => _outcomes[(iteration, particle)] = outcome.WithoutResiduals();

    public Estimate ToEstimate(Goal goal)
    {
        var (low, high) = (Values.Quantile((1 - Estimate.Confidence) / 2), Values.Quantile((1 + Estimate.Confidence) / 2));
        return goal == Goal.Maximize ? new(Count, -high, -low, Fitness.IsFeasible) : new(Count, low, high, Fitness.IsFeasible);
    }
}
