using Microsoft.Extensions.Logging;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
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

    // Null while the swarm is in step. After that, the trials which the journal leaves without a result.
    private List<ProposedTrial>? _unfinished;

    private Coordinator Coordinator => swarm.Coordinator;

    public async Task RunAsync()
    {
        if (Coordinator.MustStartOver)
        {
            _unfinished = OpenTrials();
        }

        if (swarm.Position >= journal.Progress.Imported)
        {
            await StepIfInStepAsync();
        }

        await foreach (var batch in journal.ReadBatchesAsync(swarm.Position))
        {
            if (batch[0] is ResultImported)
            {
                swarm.Import([.. batch.Cast<ResultImported>()]);
            }
            else
            {
                batch.ForEach(TakeIn);
            }

            await StepIfInStepAsync();
        }

        if (_unfinished is not null)
        {
            await StartOverAsync(_unfinished);
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "Run '{Run}' was not replayed. {Reason}")]
    private static partial void LogNotReplayed(ILogger logger, string run, string reason);

    private Task StepIfInStepAsync() => _unfinished is null ? swarm.StepAsync() : Task.CompletedTask;

    private List<ProposedTrial> OpenTrials() => Coordinator.Trials.InOrder().ConvertAll(trial => new ProposedTrial(trial.Id, trial.Point));

    private void TakeIn(JournalEvent happened)
    {
        if (_unfinished is null && swarm.TryReplay(happened is JournalEntry entry ? run.Residuals.Restore(entry) : happened))
        {
            return;
        }

        _unfinished ??= OpenTrials();
        switch (happened)
        {
            case JournalEntry result:
                _unfinished.RemoveAll(trial => IsSame(trial.Id, result.Id));
                Coordinator.TellAnswer(result.ToScored(run.Problem.Shape));
                break;
            case TrialHandedOut handedOut:
                _unfinished.RemoveAll(trial => IsSame(trial.Id, handedOut.Trial.Id));
                _unfinished.Add(handedOut.Trial);
                break;
            case TrialsRenumbered:
                // Their numbers may be taken now. Those that are still under way follow as handed out.
                _unfinished.Clear();
                break;
        }

        static bool IsSame(TrialId one, TrialId other) => one.Number == other.Number || one.HasSameMove(other);
    }

    private async Task StartOverAsync(List<ProposedTrial> unfinished)
    {
        var progress = journal.Progress;
        var notice = Coordinator.MustStartOver ? OlderSearches : Diverged;
        LogNotReplayed(run.Logger, run.Record.Name, notice);

        var lastIteration = unfinished.Select(trial => trial.Id.Iteration).Append(await journal.ReadLastIterationAsync()).Max();
        var latest = await journal.ReadLatestResultsAsync(ResultsForNewSearches);
        var known = latest.Prepend(progress.Best).OfType<JournalEntry>().DistinctBy(entry => entry.Sequence);
        var summary = new JournalSummary(
            progress.Evaluations,
            progress.Failed,
            Iterations: run.Problem.Setup.Mode == SwarmMode.Sync ? lastIteration : progress.Iterations,
            lastIteration,
            await journal.ReadLastTrialAsync(),
            [.. known.Select(entry => run.Residuals.Restore(entry).ToScored(run.Problem.Shape))]);
        swarm.StartOver(summary with { Unfinished = [.. unfinished.OrderBy(trial => trial.Id.Number)] });

        // Saved at once, or the next recovery would start over again.
        journal.Progress = journal.Progress with { Notices = [.. journal.Progress.Notices.Union([notice])] };
        await journal.FlushAsync(swarm.TakeCheckpoint());
        await swarm.StepAsync();
    }
}
