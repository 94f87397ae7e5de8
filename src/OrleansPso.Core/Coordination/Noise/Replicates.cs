using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Coordination.Noise;

/// <summary>The draws at one point so far: the moments of its value, and then of each constraint's excess. A leader may bring the excesses that a model expects.</summary>
internal sealed record Replicates(double[] Point, Moments[] Outputs, int Failures = 0, double[]? ExpectedExcesses = null)
{
    // The scatter at the other points counts for this many draws at one.
    private const int PooledDraws = 2;

    // A model has seen hundreds of results near a constraint, and knows it better than a race can. It counts for this many draws.
    private const int ModelDraws = 40;

    public int Count => Outputs[0].Count;

    public static Replicates None(double[] point, int constraints) => new(point, new Moments[1 + constraints]);

    /// <summary>For each output, the variance of a draw over all points that have several.</summary>
    public static double[] PooledVariances(IReadOnlyList<Replicates> all) =>
        [.. all[0].Outputs.Select((_, k) => all.Sum(each => each.Outputs[k].Squares) / Math.Max(1, all.Sum(each => Math.Max(0, each.Count - 1))))];

    public static Replicates Read(BinaryReader reader) => new(reader.ReadDoubles(), [.. reader.ReadList(Moments.Read)], reader.ReadInt32(), reader.ReadOptionalDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Point);
        writer.WriteList(Outputs, output => output.Write(writer));
        writer.Write(Failures);
        writer.WriteOptionalDoubles(ExpectedExcesses);
    }

    public Replicates With(Outcome outcome) => outcome.Fitness.HasValue
        ? this with { Outputs = [.. Outputs.Select((output, k) => output.With(k == 0 ? outcome.Fitness.Value : outcome.ConstraintAt(k - 1) ?? 0))] }
        : this with { Failures = Failures + 1 };

    /// <summary>The means, each raised by so many standard errors. A point that mostly fails has failed.</summary>
    /// <param name="pooledVariances">Of all the points that it is compared with.</param>
    /// <param name="errors">Negative for an optimistic view.</param>
    /// <param name="margin">By how many standard deviations of a draw each constraint must be met besides.</param>
    /// <param name="open">Draws that are under way, and count as if they had narrowed the errors already.</param>
    public Fitness Bound(double[] pooledVariances, double errors, double margin = 0, int open = 0)
    {
        double[] bounds = [.. Outputs.Select(BoundOf)];
        return Count == 0 || Failures > Count ? Fitness.Failed : Fitness.Of(Goal.Minimize, bounds[0], bounds.AsSpan(1));

        double BoundOf(Moments output, int k)
        {
            var deviation = Math.Sqrt((output.Squares + (PooledDraws * pooledVariances[k])) / (Count - 1 + PooledDraws));
            var (weight, expected) = k > 0 && ExpectedExcesses is not null ? (ModelDraws, ExpectedExcesses[k - 1]) : (0, 0);
            return output.Mean + (weight * (expected - output.Mean) / (Count + weight)) + (deviation * ((errors / Math.Sqrt(Count + weight + open)) + (k > 0 ? margin : 0)));
        }
    }
}
