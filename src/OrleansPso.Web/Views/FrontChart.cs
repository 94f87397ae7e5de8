using OrleansPso.Client.Journal;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;
using OrleansPso.Web.Views.Charts;

namespace OrleansPso.Web.Views;

/// <summary>A run's Pareto front over a sample of its other results, and how its hypervolume grew.</summary>
internal sealed class FrontChart(Problem problem)
{
    private const int MostDots = 1500;
    private const int MostGains = 20_000;
    private const int MostDesigns = 500;
    private const int MostRows = 5000;
    private const int Moments = 60;

    private readonly DominanceTree<Member> _front = new(member => member.Goals);
    private readonly Thinned<Dot> _dots = new(MostDots, Thinning.Scattered);
    private readonly Thinned<(long Evaluation, double[] Goals)> _gains = new(MostGains, Thinning.DenseAtStart);

    /// <summary>The run's front, where that is one of means. It is then shown in place of the front of single results.</summary>
    public IReadOnlyList<ReportedResult> Means { get; set; } = [];

    /// <param name="entry">The next result.</param>
    /// <param name="evaluation">Its number, or 0 if it is of an earlier run.</param>
    public void Add(JournalEntry entry, long evaluation)
    {
        if (entry.Evaluation.OutcomeFor(problem.Shape) is not { IsSuccess: true } outcome)
        {
            return;
        }

        double[] goals = [.. outcome.Goals];
        _dots.Offer(() => new(entry.Evaluation.Goals!, outcome.Fitness.IsFeasible));
        if (outcome.Fitness.IsFeasible && _front.Add(new(entry, evaluation, goals)))
        {
            _gains.Offer(() => (evaluation, goals));
        }
    }

    public View Show(long evaluations) => new(
        GoalView.AllOf(problem),
        Means.Count > 0 ? Means.Count : _front.Count,
        [.. Designs()],
        [.. _dots.Items],
        _front.Count == 0 ? [] : [.. Growth(evaluations)]);

    private IEnumerable<Design> Designs()
    {
        if (Means.Count > 0)
        {
            return Means.Select(mean => new Design(mean.Entry.Evaluation.Goals!, BestRows.Of(problem, mean.Entry), mean.Estimates));
        }

        return _front.Count == 0 ? [] : Shown().Select(member => new Design(member.Entry.Evaluation.Goals!, BestRows.Of(problem, member.Entry) with { Evaluation = member.Evaluation }, []));
    }

    /// <summary>The ends, and as many between as are worth sending, evenly spread.</summary>
    private IEnumerable<Member> Shown()
    {
        var (box, all) = (GoalBox.Of(_front), _front.Items.OrderBy(member => member.Entry.Sequence).ToList());
        List<Member> members = [.. box.Ideal.Select((_, g) => _front.Least(goals => goals[g])), .. all.Where((_, i) => i % ((all.Count / (10 * MostDesigns)) + 1) == 0)];
        var rows = problem.Space.Dimensions + problem.Constraints.All.Count + problem.Outputs.Count + problem.Derived.Count;
        var chosen = FarthestPoints.Of(
            members.ConvertAll(member => member.Goals.Select(box.Scaled).ToArray()), Enumerable.Range(0, box.Ideal.Length), Math.Clamp(MostRows / rows, 2 * box.Ideal.Length, MostDesigns));
        return chosen.Select(i => members[i]).OrderBy(member => member.Goals[0]);
    }

    /// <summary>In the box of today's front, so that the curve never falls.</summary>
    private IEnumerable<Moment> Growth(long evaluations)
    {
        var (box, then, gains) = (GoalBox.Of(_front), new DominanceTree<double[]>(goals => goals), _gains.Items.ToList());
        foreach (var part in gains.GroupBy(gain => (int)(Moments * Math.Sqrt((double)gain.Evaluation / Math.Max(1, evaluations)))).SkipLast(1))
        {
            part.ToList().ForEach(gain => then.Add(gain.Goals));
            yield return new(part.Last().Evaluation, box.Hypervolume(then, goals => goals));
        }

        yield return new(evaluations, box.Hypervolume(_front, member => member.Goals));
    }

    /// <summary>All goals have the user's signs.</summary>
    public sealed record View(GoalView[] Goals, int Size, Design[] Designs, Dot[] Dots, Moment[] Growth);

    public sealed record Design(double[] Goals, BestRows Rows, IReadOnlyList<Estimate> Estimates);

    public sealed record Dot(double[] Goals, bool IsFeasible);

    public sealed record Moment(long Evaluation, double Hypervolume);

    private sealed record Member(JournalEntry Entry, long Evaluation, double[] Goals);
}
