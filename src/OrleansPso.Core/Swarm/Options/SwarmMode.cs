namespace OrleansPso;

/// <summary>When particles move.</summary>
public enum SwarmMode
{
    /// <summary>All move once all results are in. One seed gives one run, in whatever order results arrive.</summary>
    Sync,

    /// <summary>Each moves as soon as its own result is in. Nobody waits, but the run depends on the order of results.</summary>
    Async,
}
