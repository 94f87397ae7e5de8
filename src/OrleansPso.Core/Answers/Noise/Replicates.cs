using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>What the draws at one contender have shown so far.</summary>
/// <param name="Point">Where they were made.</param>
/// <param name="Goals">How many of the outputs are goals.</param>
/// <param name="Outputs">The moments of each goal, and then of each constraint.</param>
/// <param name="Failures">The draws that have failed.</param>
/// <param name="ExpectedExcesses">What a model expects of the constraints, if a model has named the point.</param>
internal sealed record Replicates(double[] Point, int Goals, Moments[] Outputs, int Failures = 0, double[]? ExpectedExcesses = null)
{
    // The scatter at the other points counts for this many draws at one.
    private const int PooledDraws = 2;

    // A model has seen hundreds of results near a constraint, and knows it better than a race can. It counts for this many draws.
    private const int ModelDraws = 40;

    /// <summary>The draws that have succeeded.</summary>
    public int Count => Outputs[0].Count;

    public int Tries => Count + Failures;

    public static Replicates None(double[] point, ResultShape shape) => new(point, shape.Goals.Count, new Moments[shape.Goals.Count + shape.Constraints]);

    /// <summary>For each output, the variance of a draw over all points that have several.</summary>
    public static double[] PooledVariances(IReadOnlyList<Replicates> all)
    {
        var freedom = Math.Max(1, all.Sum(each => Math.Max(0, each.Count - 1)));
        return all is [var first, ..] ? [.. first.Outputs.Select((_, k) => all.Sum(each => each.Outputs[k].Squares) / freedom)] : [];
    }

    public static Replicates Read(BinaryReader reader, ResultShape shape) =>
        new(reader.ReadDoubles(), shape.Goals.Count, [.. reader.ReadList(Moments.Read)], reader.ReadInt32(), reader.ReadOptionalDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Point);
        writer.WriteList(Outputs, output => output.Write(writer));
        writer.Write(Failures);
        writer.WriteOptionalDoubles(ExpectedExcesses);
    }

    public bool IsAt(double[] point) => Point.AsSpan().SequenceEqual(point);

    public double[] MeanGoals() => [.. Outputs.Take(Goals).Select(output => output.Mean)];

    public Replicates With(Outcome outcome)
    {
        if (!outcome.Fitness.HasValue)
        {
            return this with { Failures = Failures + 1 };
        }

        return this with { Outputs = [.. Outputs.Select((output, k) => output.With(k < Goals ? outcome.Goals[k] : outcome.ConstraintAt(k - Goals) ?? 0))] };
    }

    /// <summary>The means of the first goal and the constraints, each raised by so many standard errors. A point that mostly fails has failed.</summary>
    /// <param name="pooledVariances">Of all the points that it is compared with.</param>
    /// <param name="errors">Negative for an optimistic view.</param>
    /// <param name="margin">By how many standard deviations of a draw each constraint must be met besides.</param>
    /// <param name="open">Draws that are under way, and count as if they had narrowed the errors already.</param>
    public Fitness Bound(double[] pooledVariances, double errors, double margin = 0, int open = 0)
    {
        if (Count == 0 || Failures > Count)
        {
            return Fitness.Failed;
        }

        double[] bounds = [.. Outputs.Select(BoundOf)];
        return Fitness.Of(Goal.Minimize, bounds[0], bounds.AsSpan(Goals));

        double BoundOf(Moments output, int k)
        {
            var isConstraint = k >= Goals;
            var deviation = Math.Sqrt((output.Squares + (PooledDraws * pooledVariances[k])) / (Count - 1 + PooledDraws));
            var expected = isConstraint ? ExpectedExcesses?[k - Goals] : null;
            var weight = expected is null ? 0 : ModelDraws;
            var mean = output.Mean + (weight * ((expected ?? 0) - output.Mean) / (Count + weight));
            return mean + (deviation * ((errors / Math.Sqrt(Count + weight + open)) + (isConstraint ? margin : 0)));
        }
    }
}
