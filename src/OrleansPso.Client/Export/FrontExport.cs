using OrleansPso.Client.Journal;
using OrleansPso.Core.Results;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Export;

/// <summary>Finds a run's Pareto front. With one goal, that is the feasible results that tie for the best.</summary>
internal static class FrontExport
{
    /// <summary>A run whose answer is an estimate has a front only once that is one of means.</summary>
    public static void RequireFront(RunRecord run)
    {
        if (run.Progress is { Estimate: not null, Front: not { Means: [_, ..] } })
        {
            throw new RunException(
                $"Run '{run.Name}' is noisy and has no front of means, so the results that beat all others are only the luckiest. 'pso status' shows its answer.");
        }
    }

    public static async Task<List<ReportedResult>> FindAsync(IRunStore store, RunRecord run, Problem problem, CancellationToken cancellation)
    {
        RequireFront(run);
        if (run.Progress.Estimate is not null)
        {
            return await ReportedResult.ReadMeansAsync(store, run, problem, cancellation);
        }

        var front = new ParetoFront();
        await foreach (var entry in store.ReadAllResultsAsync(run, problem, cancellation))
        {
            var trial = entry.ToScored(problem.Shape);
            if (trial.Fitness.IsFeasible)
            {
                front.Add(trial with { Outcome = trial.Outcome.WithoutResiduals() });
            }
        }

        var numbers = front.Members.Select(member => member.Id.Number).ToList();
        var entries = (await store.FindTrialsAsync(run.Id, numbers, cancellation)).ToDictionary(entry => entry.Trial);
        return numbers.ConvertAll(number => new ReportedResult(entries[number], []));
    }
}
