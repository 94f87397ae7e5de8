namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>What a search is opened for. Checkpoints store the numbers.</summary>
internal enum Strategy : byte
{
    /// <summary>To begin the run: at the user's starts, or in the middle of the bounds.</summary>
    Opening = 0,

    /// <summary>To find any point that says more than "no".</summary>
    Sampling = 1,

    /// <summary>To find the last digits of the best point.</summary>
    Polish = 2,

    /// <summary>To find the bottom of another basin quickly, which pays where there is no trend.</summary>
    Local = 3,

    /// <summary>To follow the trend below many small dips, by CMA-ES with ever larger batches.</summary>
    Global = 4,

    /// <summary>To improve the best point one variable at a time.</summary>
    Swarm = 5,

    /// <summary>To give another value of a choice its own search.</summary>
    Branch = 6,
}
