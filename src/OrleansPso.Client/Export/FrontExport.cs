using OrleansPso.Client.Journal;
using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Export;

/// <summary>Finds a run's Pareto front in its journal. With one goal, that is the feasible results that tie for the best.</summary>
internal static class FrontExport
{
    public static void RequireFront(RunRecord run, Problem problem)
    {
        if (problem.Shape.IsNoisy)
        {
            throw new RunException($"Run '{run.Name}' is noisy, so the result that beats all others is only the luckiest. 'pso status' shows its answer.");
        }
    }

    public static async Task<List<JournalEntry>> FindAsync(IRunStore store, RunRecord run, Problem problem, CancellationToken cancellation)
    {
        RequireFront(run, problem);
        var front = new DominanceTree<(JournalEntry Entry, double[] Goals)>(member => member.Goals);
        await foreach (var entry in store.ReadAllResultsAsync(run, problem, cancellation))
        {
            if (entry.Evaluation.OutcomeFor(problem.Shape) is { Fitness.IsFeasible: true } outcome)
            {
                front.Add((entry, [.. outcome.Goals]));
            }
        }

        return [.. front.Items.OrderBy(member => (member.Goals[0], member.Entry.Iteration, member.Entry.Particle, member.Entry.Sequence)).Select(member => member.Entry)];
    }
}
