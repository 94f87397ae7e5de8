using OrleansPso.Core.Trials;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>
/// Takes back failures that were counted: those that the triage has found false, and those that the user wants tried again.
/// Where it can, the swarm goes back to before them. Otherwise their trials are opened again, and each new result takes its failure's place.
/// </summary>
internal sealed class Retractions(RunJournal journal, Dispatcher dispatcher)
{
    private const int MostAtOnce = 1000;

    // The counted failures that the triage may yet find false, by their trials.
    private Dictionary<long, JournalEntry> _unsettled = [];

    // How many of the journal's results it has looked through for the user's retry.
    private long _searched;

    private FailureTriage Triage => dispatcher.Triage;

    /// <summary>Hears of results that have just been counted.</summary>
    public void Note(IEnumerable<JournalEntry> results)
    {
        foreach (var failure in results.Where(result => result.Evaluation.Status != TrialState.Ok))
        {
            _unsettled[failure.Trial] = failure;
        }
    }

    /// <summary>Opens the trials of the false failures that have led to a success, which going back would lose.</summary>
    public List<OpenTrial> RetryFalseFailures(RunSwarm swarm)
    {
        if (Triage.FalseFailures.Count == 0)
        {
            return [];
        }

        var standing = Triage.FalseFailures.FindAll(trial => !swarm.Failures.Contains(trial));
        Triage.FalseFailures.RemoveAll(standing.Contains);
        return Retry(standing.Select(trial => _unsettled[trial]), swarm.Coordinator.Trials);
    }

    /// <summary>Undoes the other false failures, once no silo works on a trial that they may have led to.</summary>
    /// <returns>Whether it has, so that the swarm must be recovered from the journal.</returns>
    public bool TryUndoFalseFailures(RunSwarm swarm)
    {
        if (Triage.FalseFailures.Count == 0)
        {
            return false;
        }

        var rollback = swarm.Failures.RollbackOf(Triage.FalseFailures.ToHashSet());
        var givenUp = swarm.Coordinator.Trials.InOrder().FindAll(trial => trial.State != TrialState.Proposed && trial.TakenAt >= rollback.Position);
        if (givenUp.Exists(trial => trial.CurrentLaunch?.State == LaunchState.Leased))
        {
            return false;
        }

        Triage.FalseFailures.Clear();
        Triage.ForgetTrials(givenUp.Select(trial => trial.Number).Concat(rollback.Failures.Select(failure => failure.Trial)).ToHashSet());
        dispatcher.Abandon(givenUp);
        journal.Undo(rollback.Failures);
        return true;
    }

    /// <summary>Opens the next of the trials that the user has asked to try again, once the last are done.</summary>
    public async Task<List<OpenTrial>> RetryRequestedAsync(TrialTable trials)
    {
        var opened = new List<OpenTrial>();
        var upTo = journal.Progress.RetryUpTo;
        if (upTo == 0 || trials.Retries > 0)
        {
            return opened;
        }

        while (opened.Count < MostAtOnce && (await journal.ReadResultsAsync(_searched)).Where(entry => entry.Sequence <= upTo).ToList() is [.., var last] page)
        {
            opened.AddRange(Retry(page.Where(entry => entry.Evaluation.Status != TrialState.Ok), trials));
            _searched = last.Number;
        }

        if (opened.Count == 0)
        {
            journal.Progress = journal.Progress with { RetryUpTo = 0 };
        }

        return opened;
    }

    /// <summary>Forgets what the triage has settled, and notes the rest in the totals for the next coordinator.</summary>
    public void Save(TrialTable trials)
    {
        var doubted = FailuresOf(Triage.Doubted);
        var disproved = FailuresOf(Triage.FalseFailures);
        _unsettled = doubted.Concat(disproved).DistinctBy(entry => entry.Trial).ToDictionary(entry => entry.Trial);

        var retried = trials.Retries == 0 ? [] : trials.InOrder().Where(trial => trial.Origin == TrialOrigin.Retry).Select(trial => trial.FailurePosition);
        journal.Progress = journal.Progress with
        {
            Doubted = [.. doubted.TakeLast(MostAtOnce).Select(entry => entry.Sequence)],
            Disproved = [.. disproved.Select(entry => entry.Sequence).Concat(retried).Where(position => position > journal.Progress.RetryUpTo)],
        };
    }

    /// <summary>Gives the triage what the last coordinator has saved.</summary>
    public async Task RestoreAsync()
    {
        var progress = journal.Progress;
        var working = await FindOwnSuccessAsync() is { } success ? LaunchRequest.For(success.Id, success.Point) : null;

        Triage.Inherit(working, await ReadFailuresAsync(progress.Doubted), progress.Outage, progress.HasHadOutage);
        Triage.FalseFailures.AddRange(await ReadFailuresAsync(progress.Disproved));
    }

    private static List<OpenTrial> Retry(IEnumerable<JournalEntry> failures, TrialTable trials) =>
        [.. failures.Where(failure => trials.Find(failure.Trial) is null).Select(failure => trials.Retry(new(failure.Id, failure.Point), failure.Neighborhood, failure.Sequence))];

    /// <summary>An imported result would be a poor probe: it has worked only with an earlier run's files and seed.</summary>
    private async Task<JournalEntry?> FindOwnSuccessAsync()
    {
        var progress = journal.Progress;
        if (progress.Evaluations == progress.Failed)
        {
            return null;
        }

        if (progress.Best is { IsImported: false })
        {
            return progress.Best;
        }

        var latest = await journal.ReadLatestResultsAsync(MostAtOnce);
        return latest.LastOrDefault(entry => entry is { IsImported: false, Evaluation.Status: TrialState.Ok }) ?? progress.Best;
    }

    private List<JournalEntry> FailuresOf(IEnumerable<long> trials) => [.. trials.Select(_unsettled.GetValueOrDefault).OfType<JournalEntry>()];

    /// <summary>The trials of the failures at these positions, unless the user's retry covers them.</summary>
    private async Task<List<long>> ReadFailuresAsync(IEnumerable<long> positions)
    {
        var trials = new List<long>();
        foreach (var position in positions.Where(position => position > journal.Progress.RetryUpTo))
        {
            if (await journal.ReadEventAsync(position) is JournalEntry failure)
            {
                _unsettled[failure.Trial] = failure;
                trials.Add(failure.Trial);
            }
        }

        return trials;
    }
}
