using Microsoft.Extensions.Logging;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Execution;
using OrleansPso.Execution.Formulas;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Brings a swarm from its checkpoint to where its journal ends, evaluating nothing.</summary>
internal sealed partial class Recovery(RunContext run, RunJournal journal, RunSwarm swarm)
{
    public const string OlderSearches =
        "An earlier release made this run's searches, so new ones start from its results. All of those still count, and none is evaluated again.";

    public const string Diverged =
        "The swarm steps differently here than where its last results were made, as it may on another kind of machine or release."
        + " All results still count and none is evaluated again, but from here on the seed does not give the same run.";

    private const int ResultsForNewSearches = 1000;

    private readonly CheapObjective? _formula = run.Problem.Objective is { IsCheap: true, Residuals: not null } ? new(run.Problem) : null;

    private Coordinator Coordinator => swarm.Coordinator;

    public async Task RunAsync()
    {
        var (isInStep, lastId) = (!Coordinator.MustStartOver, 0L);
        await StepIfAsync(isInStep && swarm.Position >= journal.Progress.Imported);
        await foreach (var batch in journal.ReadBatchesAsync(swarm.Position))
        {
            if (batch[0] is ResultImported)
            {
                swarm.Import([.. batch.Cast<ResultImported>()]);
                await swarm.StepAsync();
                continue;
            }

            lastId = batch.OfType<JournalEntry>().Aggregate(lastId, (highest, entry) => Math.Max(highest, entry.Id));
            isInStep = isInStep && batch.TrueForAll(happened => swarm.TryReplay(happened is JournalEntry entry ? Upgraded(entry) : happened));
            await StepIfAsync(isInStep);
            foreach (var entry in isInStep ? [] : batch.OfType<JournalEntry>().Where(entry => entry.Sequence > swarm.Position))
            {
                Offer(entry);
            }
        }

        // The coordinator knows it already, unless it is among results that release 1 never replayed.
        if (run.Problem.AnswersWithRecord && journal.Progress.Best is { } best)
        {
            Offer(best);
        }

        if (!isInStep)
        {
            await StartOverAsync(lastId);
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "Run '{Run}' was not replayed. {Reason}")]
    private static partial void LogNotReplayed(ILogger logger, string run, string reason);

    /// <summary>With what the journal leaves out: both sides of an equality from release 1, and a formula's residuals.</summary>
    private JournalEntry Upgraded(JournalEntry entry) => entry with
    {
        Evaluation = entry.Evaluation with
        {
            Constraints = run.Problem.Constraints.ExcessesOf(entry.Point, entry.Evaluation),
            Residuals = entry.Evaluation.Residuals ?? _formula?.Compute(entry.Point).Residuals,
        },
    };

    private void Offer(JournalEntry entry) => Coordinator.Best.Offer(entry.Iteration, entry.Particle, entry.Point, entry.Evaluation.OutcomeFor(run.Problem.Shape));

    private Task StepIfAsync(bool isInStep) => isInStep ? swarm.StepAsync() : Task.CompletedTask;

    private async Task StartOverAsync(long lastId)
    {
        var (progress, problem) = (journal.Progress, run.Problem);
        var notice = Coordinator.MustStartOver ? OlderSearches : Diverged;
        LogNotReplayed(run.Logger, run.Record.Name, notice);
        var lastIteration = await journal.ReadLastIterationAsync();
        var known = (await journal.ReadLatestResultsAsync(ResultsForNewSearches)).Prepend(progress.Best).OfType<JournalEntry>().DistinctBy(entry => entry.Sequence);
        swarm.StartOver(new JournalSummary(
            progress.Evaluations,
            progress.Failed,
            Iterations: problem.Setup.Mode == SwarmMode.Sync ? lastIteration : progress.Iterations,
            lastIteration,
            lastId,
            [.. known.Select(Upgraded).Select(entry => new EarlierResult(entry.Point, entry.Evaluation.OutcomeFor(problem.Shape)))]));

        // Saved at once, or the next recovery would start over again.
        journal.Progress = journal.Progress with { Notices = [.. journal.Progress.Notices.Union([notice])] };
        await journal.FlushAsync(swarm.TakeCheckpoint());
        await swarm.StepAsync();
    }
}
