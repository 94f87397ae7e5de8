using System.Globalization;
using OrleansPso.Core.Coordination;
using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Runs;

/// <summary>Tells the user, once, that the rest of the budget is unlikely to pay.</summary>
internal static class ConvergenceNotice
{
    private const string Start = "The run has converged:";

    public static string? For(Problem problem, Coordinator coordinator, IReadOnlyList<string> told) =>
        coordinator.Allocator.HasConverged && !problem.Stop.Converged && !told.Any(notice => notice.StartsWith(Start, StringComparison.Ordinal))
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"{Start} by evaluation {coordinator.Evaluations:N0}, further searches kept finding nothing better than {coordinator.Best.Fitness.ValueFor(problem.Goal):G7}.")
                + " It goes on looking elsewhere. To end a run at this point, set converged = true under [stop]."
            : null;
}
