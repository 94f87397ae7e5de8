using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;

namespace OrleansPso.Storage.Runs;

/// <summary>A run's Pareto front in brief. The whole of it follows from the journal.</summary>
/// <param name="Size">How many results it holds.</param>
/// <param name="Hypervolume">The share of its own box that it dominates.</param>
/// <param name="Extremes">The best for each goal.</param>
internal sealed record FrontSummary(int Size, double Hypervolume, IReadOnlyList<FrontSummary.Extreme> Extremes)
{
    /// <summary>For a front of means: the numbers of the trials that each member is the mean of. Otherwise it is empty.</summary>
    public IReadOnlyList<long[]> Means { get; init; } = [];

    /// <summary>Null while the answer has no front.</summary>
    public static FrontSummary? Of(AnswerSelector answer, ResultShape shape)
    {
        var front = answer.Front;
        if (front.Count == 0)
        {
            return null;
        }

        var extremes = front.Extremes.Select(end => new Extreme(end.Point, shape.WithSigns(end.Outcome.Goals)));
        var isOfMeans = answer.DrawsOf(front.Balanced) is not null;
        return new(front.Count, front.HypervolumeIn(front.Box), [.. extremes])
        {
            Means = isOfMeans ? [.. front.Members.Select(answer.TrialsOf)] : [],
        };
    }

    /// <summary>The goals have the user's signs.</summary>
    public sealed record Extreme(double[] Point, double[] Goals);
}
