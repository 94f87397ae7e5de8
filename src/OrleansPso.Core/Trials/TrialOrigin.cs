namespace OrleansPso.Core.Trials;

/// <summary>Why a trial is open.</summary>
internal enum TrialOrigin
{
    /// <summary>A particle has moved there, and waits for the result.</summary>
    Particle,

    /// <summary>It comes from outside the swarm, so every search only hears of its result.</summary>
    Outside,

    /// <summary>It has failed before. The new result takes that failure's place, and so costs no budget.</summary>
    Retry,
}
