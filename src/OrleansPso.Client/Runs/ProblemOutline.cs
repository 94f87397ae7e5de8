using OrleansPso.Problems.Model;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Client.Runs;

/// <summary>The small part of a problem that it takes to show where its run stands.</summary>
internal sealed record ProblemOutline(VariableTable Variables, StopOptions Stop, int PageSize, IReadOnlyList<(string Name, Goal Goal)> Goals)
{
    public static ProblemOutline Of(Problem problem) => new(problem.Variables, problem.Stop, problem.PageSize, [.. problem.Objective.Goals.Select(goal => (goal.Name, goal.Goal))]);
}
