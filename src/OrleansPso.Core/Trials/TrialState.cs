namespace OrleansPso.Core.Trials;

/// <summary>Where a trial stands. It is open in the first three states, and ends in one of the others.</summary>
internal enum TrialState
{
    /// <summary>It has its number, and is held back until the budget and the stop criteria let it go.</summary>
    Proposed,

    /// <summary>It counts against the budget, and waits for someone to evaluate it.</summary>
    Waiting,

    /// <summary>It is being evaluated, or its failure is in doubt.</summary>
    Running,

    /// <summary>It gave a finite value.</summary>
    Ok,

    /// <summary>It crashed, or gave nothing that can be used.</summary>
    Failed,

    /// <summary>It was ended for taking longer than the problem's timeout.</summary>
    Timeout,

    /// <summary>It was given up without a result, and cost no evaluation.</summary>
    Abandoned,
}
