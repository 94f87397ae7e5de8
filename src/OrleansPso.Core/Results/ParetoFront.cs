using OrleansPso.Core.Results.Pareto;

namespace OrleansPso.Core.Results;

/// <summary>The feasible results that no other dominates. Nothing that it tells depends on the order in which they came.</summary>
internal sealed class ParetoFront
{
    private static readonly Comparer<Member> InOrder = Comparer<Member>.Create((one, other) => ScoredTrial.InOrder.Compare(one.Trial, other.Trial));

    private readonly DominanceTree<Member> _tree = new(member => member.Goals);

    public int Count => _tree.Count;

    /// <summary>The best in the first goal comes first.</summary>
    public IEnumerable<ScoredTrial> Members => _tree.Items.OrderBy(member => member.Goals[0]).ThenBy(member => member, InOrder).Select(member => member.Trial);

    /// <summary>This and all that follows need a member.</summary>
    public GoalBox Box => GoalBox.Of(_tree);

    /// <summary>The member whose worst goal is best, with each goal scaled to its range along the front.</summary>
    public ScoredTrial Balanced
    {
        get
        {
            var box = Box;
            return _tree.Least(goals => box.Chebyshev(goals), InOrder).Trial;
        }
    }

    /// <summary>The best member for each goal.</summary>
    public IEnumerable<ScoredTrial> Extremes => Enumerable.Range(0, _tree.Ideal.Length).Select(goal => _tree.Least(goals => goals[goal], InOrder).Trial);

    public void Add(ScoredTrial trial) => _tree.Add(new(trial, [.. trial.Outcome.Goals]));

    public double HypervolumeIn(GoalBox box) => box.Hypervolume(_tree, member => member.Goals);

    private sealed record Member(ScoredTrial Trial, double[] Goals);
}
