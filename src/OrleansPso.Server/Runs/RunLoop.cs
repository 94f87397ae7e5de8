using System.Diagnostics;
using OrleansPso.Core.Coordination;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>The order of things in a run: results are committed, then counted, and only then is new work handed out.</summary>
internal sealed class RunLoop(RunRecord run, Problem problem, RunJournal journal, RunSwarm swarm, WorkExchange desk, bool hasOneSilo)
{
    private const string IdleSlots = "Some slots are idle:";

    // A commit is also how a coordinator learns that its run was cancelled or taken over.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CheapCommitInterval = TimeSpan.FromMilliseconds(250);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly bool _isCheap = problem.Objective.IsCheap;

    // Whoever asks for more evaluations of a run whose time is up means it.
    private readonly TimeSpan? _timeLimit =
        run.EvaluationLimit != problem.Stop.Evaluations && run.Progress.ElapsedSeconds >= problem.Stop.Time?.TotalSeconds ? null : problem.Stop.Time;

    private TimeSpan Elapsed => TimeSpan.FromSeconds(run.Progress.ElapsedSeconds) + _clock.Elapsed;

    public async Task RunAsync(CancellationToken cancellation)
    {
        await desk.OpenAsync(await swarm.ReplayAsync(journal), cancellation);
        RunEnding? ending;
        while ((ending = Ending()) is null)
        {
            var timeLeft = _timeLimit - Elapsed;
            await TakeInAsync(await desk.NextBatchAsync(timeLeft < Heartbeat ? timeLeft.Value : Heartbeat, cancellation));
        }

        NoteActivity(reporting: 0);
        journal.Progress = journal.Progress with { BusySlots = 0, Waiting = 0 };
        await journal.FlushAsync(swarm.TakeCheckpoint(), ending);
    }

    private async Task TakeInAsync(Batch batch)
    {
        var entries = journal.Append(batch.Results);
        if (!_isCheap)
        {
            NoteActivity(entries.Length);
            await journal.FlushAsync(swarm.CheckpointIfDue());
            batch.Acknowledge();
        }
        else if (entries.Length == 0 || journal.SinceCommit > CheapCommitInterval)
        {
            NoteActivity(entries.Length);
            await journal.BeginCommitAsync(swarm.CheckpointIfDue());
        }

        if (entries.Length > 0)
        {
            desk.Offer(await swarm.StepAsync(entries));
        }

        // A silo with cheap results has waited for the step, so that its answer brings the next points.
        batch.Acknowledge();
    }

    private RunEnding? Ending()
    {
        if ((swarm.Coordinator.Stopped ?? (Elapsed >= _timeLimit ? StopReason.Time : null)) is { } reason)
        {
            return RunEndings.Stopped(reason, journal.Progress, swarm.Coordinator.LeastViolating, problem);
        }

        // A cluster that could evaluate once waits for such a silo to come back.
        return desk.Dispatcher.WhyNoSiloCanWork is { } cause && (hasOneSilo || journal.Progress.Best is null) ? RunEndings.Failed(cause) : null;
    }

    /// <summary>The slots that are <paramref name="reporting"/> results stay taken until this commit is done.</summary>
    private void NoteActivity(int reporting)
    {
        var dispatcher = desk.Dispatcher;
        var notices = hasOneSilo ? [] : dispatcher.QuarantineNotices;
        var particles = problem.Setup.Particles;
        if (!_isCheap && dispatcher.UsableSlots > particles && !journal.Progress.Notices.Any(IsAboutIdleSlots))
        {
            notices = notices.Append($"{IdleSlots} {particles} particles can keep only {particles} of {dispatcher.UsableSlots} slots busy. "
                + "To use them all, set [swarm] particles to at least the number of slots, or to \"slots\".");
        }

        journal.Progress = journal.Progress with
        {
            Iterations = swarm.Coordinator.Iterations,
            ElapsedSeconds = Elapsed.TotalSeconds,
            Slots = dispatcher.UsableSlots,
            BusySlots = Math.Min(dispatcher.Leased + reporting, dispatcher.UsableSlots),
            Waiting = dispatcher.Waiting,
            Notices = [.. journal.Progress.Notices.Union(notices)],
        };
    }

    private static bool IsAboutIdleSlots(string notice) => notice.StartsWith(IdleSlots, StringComparison.Ordinal);
}
