namespace OrleansPso.Problems.Model;

/// <summary>How an evaluation ended.</summary>
internal enum EvaluationStatus
{
    /// <summary>It gave a finite value.</summary>
    Ok,

    /// <summary>It crashed, or gave nothing that can be used.</summary>
    Failed,

    /// <summary>It was ended for taking longer than the problem's timeout.</summary>
    Timeout,
}
