namespace OrleansPso.Storage;

/// <summary>Where a run stands.</summary>
public enum RunStatus
{
    /// <summary>Evaluations are under way, or wait for a silo.</summary>
    Running,

    /// <summary>The process that ran it has stopped. It can be resumed.</summary>
    Interrupted,

    /// <summary>A stop criterion was met.</summary>
    Finished,

    /// <summary>It could not go on, for example because no evaluation succeeds.</summary>
    Failed,

    /// <summary>Someone stopped it.</summary>
    Cancelled,
}
