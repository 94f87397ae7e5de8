using System.Collections.Concurrent;
using System.Diagnostics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Commands;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Families.Unix;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Slurm;

/// <summary>
/// Runs each attempt as a job, in a directory that the nodes share with this machine. The directory is named after its evaluation,
/// so a later process finds it and adopts the job. Jobs outlive this object, until <see cref="CancelAll"/>.
/// </summary>
internal sealed class BatchCommands(IScheduler scheduler, string runId, WorkDirectory work) : ICommandHost
{
    private const string FolderName = "jobs";

    // Of one point's jobs in a row. A preemption doesn't count.
    private const int MostLost = 5;

    // An NFS client may go on for a minute believing that a file is missing.
    private static readonly TimeSpan TimeToArrive = TimeSpan.FromSeconds(75);

    // For a file that the job's own node has not seen either, and which so may never come.
    private static readonly TimeSpan TimeToAppear = TimeSpan.FromSeconds(15);

    private readonly JobQueue _queue = new(scheduler, JobName(runId));
    private readonly ConcurrentDictionary<string, (int Count, string Notice)> _lost = new();
    private readonly Lazy<List<string>> _leftovers = new(() => DirectoriesIn(work.Root), LazyThreadSafetyMode.PublicationOnly);

    public IReadOnlyList<string> Delays => _queue.Delays;

    public static string JobName(string runId) => $"pso-{runId[^Math.Min(12, runId.Length)..]}";

    /// <summary>The results of jobs that have finished stay, for a resume.</summary>
    /// <exception cref="SchedulerException">The jobs may still run.</exception>
    public static void CancelAll(IScheduler scheduler, string runId, string workDirectory, CancellationToken cancellation)
    {
        if (DirectoriesIn(workDirectory) is [_, ..] directories)
        {
            scheduler.Cancel(JobName(runId), cancellation);
            directories.Select(directory => new JobFiles(directory)).Where(job => !job.HasStatus).ToList().ForEach(job => job.Remove());
        }

        Folders.Try(() => Directory.Delete(Path.Combine(workDirectory, FolderName)));
    }

    public (string Path, bool IsAdopted) Open(TrialId id, double[] point)
    {
        work.EnsureOpen();
        var key = FormattableString.Invariant($"{id.Iteration}-{id.Particle}-{Fingerprint.Of(point).Low:x16}");
        lock (_leftovers)
        {
            if (_leftovers.Value.Find(directory => KeyOf(directory) == key && new JobFiles(directory).IsPrepared) is { } left)
            {
                return (left, _leftovers.Value.Remove(left));
            }
        }

        // A name of its own, since a job that was given up may still write under the old one.
        return (Folders.CreatePrivate(Path.Combine(work.Root, FolderName, $"{key}.{Guid.NewGuid().ToString()[..8]}")), false);
    }

    public bool StillUses(string directory) => new JobFiles(directory).IsPrepared;

    public void Run(PreparedCommand command, CancellationToken cancellation)
    {
        var job = new JobFiles(command.Directory);
        try
        {
            if (!job.IsPrepared)
            {
                Folders.CreatePrivate(job.Folder);
                File.WriteAllBytes(job.PathOf(JobFiles.Stdin), command.Stdin);
                File.WriteAllText(job.PathOf(JobFiles.Script), JobScript.Of(command, job));
                File.WriteAllText(job.PathOf(JobFiles.Starter), JobScript.Starter);
                _queue.Submit(job, command.Spec.Cores, cancellation);
            }

            Collect(command, job, _queue.AwaitEnd(job, cancellation), cancellation);
            Folders.Remove(job.Folder);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Folders.Remove(job.Folder);
            throw;
        }
    }

    private static string KeyOf(string directory) => Path.GetFileNameWithoutExtension(directory);

    private static List<string> DirectoriesIn(string workDirectory) => Path.Combine(workDirectory, FolderName) is var folder && Directory.Exists(folder)
        ? [.. Directory.GetDirectories(folder).Select(path => path.EndsWith(JobFiles.Suffix, StringComparison.Ordinal) ? path[..^JobFiles.Suffix.Length] : path).Distinct()]
        : [];

    private static void AwaitFiles(Func<bool> haveArrived, TimeSpan patience, CancellationToken cancellation)
    {
        for (var began = Stopwatch.GetTimestamp(); !haveArrived() && Stopwatch.GetElapsedTime(began) < patience;)
        {
            JobQueue.Pause(TimeSpan.FromSeconds(0.5), cancellation);
        }
    }

    private static void ReadSteps(PreparedCommand command, JobFiles job, int count, CancellationToken cancellation) => command.Transcripts.AddRange(command.Steps.Take(count).Select((step, i) =>
        new Transcript(step.CommandLine, job.ReadStream(i, "out", cancellation, command.Results.NextStdout()), job.ReadStream(i, "err", cancellation))));

    /// <summary>What a job printed counts only if the scheduler did not end it: a program may answer SIGTERM with its result so far.</summary>
    private void Collect(PreparedCommand command, JobFiles job, JobStatus? end, CancellationToken cancellation)
    {
        if (end is { State: <= JobState.Failed } || (end is null && job.WasSubmitted))
        {
            AwaitFiles(() => (job.ReadStatus(command) as object ?? scheduler.EndIn(job.LogText)) is not null, end?.State == JobState.Failed ? TimeToAppear / 3 : TimeToArrive, cancellation);
            end = scheduler.EndIn(job.LogText) ?? end;
        }

        if (end?.State is JobState.TimeLimit or JobState.MemoryLimit)
        {
            ReadSteps(command, job, job.StepsBegun(command), cancellation);
            throw end.State == JobState.TimeLimit
                ? new EvaluationFailedException($"The job reached its time limit in {scheduler.Name} ({end.Detail}).", TrialState.Timeout)
                : new EvaluationFailedException($"The job passed its memory limit in {scheduler.Name} ({end.Detail}).");
        }

        var (steps, exitCode) = (end?.State is null or JobState.Completed ? job.ReadStatus(command) : null) ?? throw Lost(command, job, end);
        command.Notices.AddRange(_lost.TryRemove(KeyOf(command.Directory), out var lost) ? [lost.Notice] : []);
        ReadSteps(command, job, steps, cancellation);
        if (UnixChild.FailedToStart(exitCode ?? 0, command.Transcripts[^1].Stderr))
        {
            throw ObjectiveUnavailableException.CannotStart(
                command.Steps[steps - 1], $"the job's node can't find or run it; check its PATH and a script's #! line ({command.Transcripts[^1].Stderr.Trim()})");
        }

        command.ThrowIfFailed(steps - 1, exitCode ?? throw Deadline.TimedOut(command.Spec.Timeout));
        AwaitFiles(() => job.ReadStatus(command) is not null && command.Results.HasAllFiles, TimeToAppear, cancellation);
    }

    /// <summary>The machine's fault, so the point gets another job. One that loses job after job would otherwise be submitted for ever.</summary>
    private Exception Lost(PreparedCommand command, JobFiles job, JobStatus? end)
    {
        if (end is null && !job.WasSubmitted)
        {
            return new VoidAttemptException();
        }

        var (key, cause) = (KeyOf(command.Directory), end is { State: not JobState.Completed } ? end.Detail : "its files never arrived");
        var count = _lost.GetValueOrDefault(key).Count + (end?.State == JobState.Preempted ? 0 : 1);
        _lost[key] = (count % MostLost, $"A job was lost: {cause}. Its point was submitted again, which costs no evaluation.");
        if (count < MostLost)
        {
            return new VoidAttemptException();
        }

        var (log, summary) = (job.LogText.Trim(), $"{MostLost} jobs in a row ended without a result: {cause}.");
        var evidence = log == "" ? null : $"The last one's log: {Excerpt.End(log, 1000)}";

        // The program ran, and nobody ended the job. A probe would find the machine healthy, and the point would come back without end.
        return job.StepsBegun(command) > 0 && end?.State is null or JobState.Failed
            ? new EvaluationFailedException($"{summary} {evidence ?? "The command seems to take its job down with it."}")
            : new ObjectiveUnavailableException($"{summary} {evidence ?? $"Check that the nodes can write to {work.Root}, or choose a shared folder with --store."}");
    }
}
