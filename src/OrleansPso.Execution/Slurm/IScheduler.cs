namespace OrleansPso.Execution.Slurm;

/// <summary>
/// All that is particular to one batch scheduler. Each run's jobs share a name, and a job is known by its directory.
/// Every call blocks, and throws <see cref="SchedulerException"/> if the scheduler refuses it or can't be reached.
/// </summary>
internal interface IScheduler
{
    /// <summary>For messages.</summary>
    string Name { get; }

    /// <summary>Queues a shell script that starts in a directory and is never restarted. What it and the scheduler print goes to a file there.</summary>
    void Submit(string name, string directory, string script, string log, int cores, CancellationToken cancellation);

    /// <summary>The jobs of that name, also those that have ended and are still remembered, by the last part of their directory.</summary>
    ILookup<string, JobStatus> List(string name, CancellationToken cancellation);

    void Cancel(string name, CancellationToken cancellation);

    /// <summary>How a job's log says that the scheduler ended it, if it did. The log outlasts the scheduler's own memory.</summary>
    JobStatus? EndIn(string log);
}

/// <summary>Where two accounts of a job differ, the later one in this list holds.</summary>
internal enum JobState
{
    Completed,

    /// <summary>Its script did not reach its end, and the scheduler gives no reason.</summary>
    Failed,

    /// <summary>Its node failed, or somebody cancelled it.</summary>
    Lost,
    Preempted,
    TimeLimit,
    MemoryLimit,
    Pending,
    Running,
}

/// <param name="State">Where it stands.</param>
/// <param name="Detail">The same in the scheduler's words.</param>
internal sealed record JobStatus(JobState State, string Detail)
{
    public bool HasEnded => State < JobState.Pending;
}

/// <param name="message">The scheduler's own words.</param>
/// <param name="mayMend">Whether the same call may work later.</param>
internal sealed class SchedulerException(string message, bool mayMend) : Exception(message)
{
    public bool MayMend => mayMend;
}
