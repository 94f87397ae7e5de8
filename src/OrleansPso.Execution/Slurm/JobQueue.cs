using System.Diagnostics;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Slurm;

/// <summary>One run's dealings with a scheduler, which many slots share: one submission at a time, and one listing for all jobs. It waits out the scheduler's troubles.</summary>
internal sealed class JobQueue(IScheduler scheduler, string name)
{
    private static readonly TimeSpan ShortestInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Lasting = TimeSpan.FromSeconds(20);

    private readonly Lock _submitting = new();
    private readonly Lock _listing = new();
    private volatile Listing? _latest;
    private volatile Trouble? _submission;
    private volatile Trouble? _silence;
    private volatile Trouble? _queueing;
    private long _asked;
    private bool _hasSubmitted;

    public IReadOnlyList<string> Delays => [.. ((Trouble?[])[_submission, _silence, _queueing]).Where(trouble => trouble?.IsNews == true).Select(trouble => trouble!.Sentence)];

    /// <exception cref="ObjectiveUnavailableException">The scheduler will never take such a job.</exception>
    public void Submit(JobFiles job, int cores, CancellationToken cancellation)
    {
        lock (_submitting)
        {
            var since = Stopwatch.GetTimestamp();
            try
            {
                _submission = new(since, $"{scheduler.Name} is slow to take a job. Its queue may be full.", Lasting);
                while (Refusal(job, cores, cancellation) is { } refusal)
                {
                    _submission = new(since, $"{scheduler.Name} takes no job for now. That costs no evaluation, and is tried again: {refusal}");

                    // The job may have been taken, and only the answer lost.
                    var refused = Stopwatch.GetTimestamp();
                    do
                    {
                        Pause(IntervalAfter(since), cancellation);
                    }
                    while (Look(ShortestInterval, cancellation) is not { } listing || listing.Asked < refused);

                    if (_latest!.Jobs.Contains(job.Name) || job.WasSubmitted)
                    {
                        break;
                    }
                }

                _hasSubmitted = true;
                job.MarkSubmitted();
            }
            finally
            {
                _submission = null;
            }
        }
    }

    /// <summary>Waits until a job has left the queue. Null if the scheduler has forgotten it, and its log tells nothing.</summary>
    public JobStatus? AwaitEnd(JobFiles job, CancellationToken cancellation)
    {
        var (began, ending) = (Stopwatch.GetTimestamp(), (long?)null);
        while (true)
        {
            // Its files show at once when it ends, so the scheduler is seldom asked. Only that can tell whether it was cut short.
            ending ??= job.HasStatus || scheduler.EndIn(job.LogText) is not null ? Stopwatch.GetTimestamp() : null;
            if (Look(ending is { } since ? IntervalAfter(since) : 2 * IntervalAfter(began), cancellation) is { } listing && listing.Asked > began
                && listing.Jobs[job.Name].All(status => status.HasEnded))
            {
                return listing.Jobs[job.Name].Append(scheduler.EndIn(job.LogText)).MaxBy(status => status?.State);
            }

            Pause(ShortestInterval / 4, cancellation);
        }
    }

    public static void Pause(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(time);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>The longer something has lasted, the less often it is asked about.</summary>
    private static TimeSpan IntervalAfter(long since) => TimeSpan.FromTicks(Math.Min((ShortestInterval + (Stopwatch.GetElapsedTime(since) / 10)).Ticks, LongestInterval.Ticks));

    /// <summary>Null if the job was taken. Options that have worked once are not the fault.</summary>
    private string? Refusal(JobFiles job, int cores, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            scheduler.Submit(name, job.Folder, JobFiles.Starter, JobFiles.Log, cores, cancellation);
            return null;
        }
        catch (SchedulerException refusal)
        {
            return refusal.MayMend || _hasSubmitted ? refusal.Message : throw new ObjectiveUnavailableException($"{scheduler.Name} refuses the job: {refusal.Message}", refusal);
        }
    }

    /// <summary>The latest listing, after asking for a new one if the last try is older than this.</summary>
    private Listing? Look(TimeSpan age, CancellationToken cancellation)
    {
        if (!_listing.TryEnter())
        {
            return _latest;
        }

        var asked = Stopwatch.GetTimestamp();
        try
        {
            if (Stopwatch.GetElapsedTime(_asked) >= age && (_silence is not { } silence || Stopwatch.GetElapsedTime(_asked) >= IntervalAfter(silence.Since)))
            {
                (_latest, _silence, _asked) = (new(asked, scheduler.List(name, cancellation)), null, Stopwatch.GetTimestamp());
                var open = _latest.Jobs.SelectMany(jobs => jobs).Where(status => !status.HasEnded).ToList();
                _queueing = open.Count > 0 && open.TrueForAll(status => status.State == JobState.Pending)
                    ? new(_queueing?.Since ?? asked, $"All jobs wait in {scheduler.Name}'s queue. Its reason: {open.Select(status => status.Detail).Order(StringComparer.Ordinal).Last()}.", Lasting)
                    : null;
            }
        }
        catch (SchedulerException error)
        {
            (_silence, _asked) = (new(_silence?.Since ?? asked, $"{scheduler.Name} can't say how the jobs stand. They run on, and it is asked again: {error.Message}"), Stopwatch.GetTimestamp());
        }
        finally
        {
            _listing.Exit();
        }

        return _latest;
    }

    private sealed record Listing(long Asked, ILookup<string, JobStatus> Jobs);

    private sealed record Trouble(long Since, string Sentence, TimeSpan Patience = default)
    {
        public bool IsNews => Stopwatch.GetElapsedTime(Since) >= Patience;
    }
}
