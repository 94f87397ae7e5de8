using OrleansPso.Core.Results.Pareto;

namespace OrleansPso.Core.Results;

/// <summary>The feasible results that no other dominates. Nothing that it tells depends on the order in which they came.</summary>
internal sealed class ParetoFront
{
    private readonly DominanceTree<Solution> _tree = new(GoalsOf);

    public int Count => _tree.Count;

    /// <summary>In no order.</summary>
    public List<Solution> Members => _tree.Items;

    /// <summary>This and all that follows need a member.</summary>
    public GoalBox Box => GoalBox.Of(_tree);

    /// <summary>The member whose worst goal is best, with each goal scaled to its range along the front.</summary>
    public Solution Balanced
    {
        get
        {
            var box = Box;
            return _tree.Least(goals => box.Chebyshev(goals), Solution.InOrder);
        }
    }

    /// <summary>The best member for each goal.</summary>
    public IEnumerable<Solution> Extremes => Enumerable.Range(0, _tree.Ideal.Length).Select(goal => _tree.Least(goals => goals[goal], Solution.InOrder));

    public void Add(Solution result) => _tree.Add(result);

    public bool IsDominated(double[] goals) => _tree.IsDominated(goals);

    public double HypervolumeIn(GoalBox box) => box.Hypervolume(_tree, GoalsOf);

    private static double[] GoalsOf(Solution member) => member.Goals!;
}
