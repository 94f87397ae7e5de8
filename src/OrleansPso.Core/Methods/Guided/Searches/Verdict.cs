namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>What a search makes of its own progress.</summary>
internal enum Verdict
{
    /// <summary>It has more to gain.</summary>
    GoesOn,

    /// <summary>It is finished, and has left nothing to polish.</summary>
    Converged,

    /// <summary>It is finished, though its best may not be refined to the last digits.</summary>
    GivesWay,
}
