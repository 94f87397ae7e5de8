using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Results;

/// <summary>The evaluations of a noisy run's finalist since it was chosen. The order in which they arrive changes no bit of what they show.</summary>
internal sealed class Draws(double[] point) : IWritable
{
    private readonly SortedList<TrialId, Outcome> _outcomes = new(TrialId.InOrder);

    public double[] Point => point;

    public int Count => _outcomes.Count;

    public IList<TrialId> Trials => _outcomes.Keys;

    public bool AreAllEqual => _outcomes.Values.All(outcome => outcome.Goals.SequenceEqual(First.Goals) && outcome.Constraints.SequenceEqual(First.Constraints));

    private Outcome First => _outcomes.Values[0];

    public static Draws Read(BinaryReader reader)
    {
        var draws = new Draws(reader.ReadDoubles());
        for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
        {
            draws.Add(TrialId.Read(reader), Outcome.Read(reader));
        }

        return draws;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(point);
        writer.WriteList(_outcomes, each =>
        {
            each.Key.Write(writer);
            each.Value.Write(writer);
        });
    }

    /// <summary>The outcome is a success.</summary>
    public void Add(TrialId id, in Outcome outcome) => _outcomes[id] = outcome.WithoutResiduals();

    /// <summary>
    /// One result in place of two or more, under the number of the first. Its goals are their means. Each constraint is what their mean
    /// is below with the stated confidence, so that it is feasible only if the draws show that.
    /// </summary>
    public ScoredTrial Mean()
    {
        double[] goals = [.. First.Goals.Select((_, g) => MomentsOf(outcome => outcome.Goals[g]).Mean)];
        double[] constraints = [.. First.Constraints.Select((_, c) => MomentsOf(outcome => outcome.Constraints[c]).Quantile(Estimate.Confidence))];
        return new(Trials[0], point, Outcome.Of(Fitness.Of(Goal.Minimize, goals[0], constraints), constraints, default, goals));
    }

    /// <summary>For each goal, with the user's sign. It takes two draws.</summary>
    public Estimate[] Estimates(ResultShape shape)
    {
        var isFeasible = Mean().Fitness.IsFeasible;
        return [.. shape.Goals.Select(EstimateOf)];

        Estimate EstimateOf(Goal goal, int index)
        {
            var moments = MomentsOf(outcome => outcome.Goals[index]);
            var low = moments.Quantile((1 - Estimate.Confidence) / 2);
            var high = moments.Quantile((1 + Estimate.Confidence) / 2);
            return goal == Goal.Maximize ? new(Count, -high, -low, isFeasible) : new(Count, low, high, isFeasible);
        }
    }

    private Moments MomentsOf(Func<Outcome, double> number) => Moments.Of(_outcomes.Values.Select(number));
}
