using OrleansPso.Problems.Model;

namespace OrleansPso.Web.Views;

/// <summary>One of several goals.</summary>
internal sealed record GoalView(string Name, Goal Goal)
{
    public static GoalView[] AllOf(Problem problem) => [.. problem.Objective.Goals.Select(goal => new GoalView(goal.Name, goal.Goal))];
}
