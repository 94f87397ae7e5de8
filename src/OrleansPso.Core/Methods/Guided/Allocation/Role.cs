namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>What a strategy's searches mean to the others, which therefore need not know it by name.</summary>
internal enum Role
{
    Ordinary,

    /// <summary>It begins the run, and has a small swarm to itself meanwhile.</summary>
    Opening,

    /// <summary>It looks over a wide area. A best is not trusted until such a search has failed to beat it.</summary>
    Global,

    /// <summary>It refines the best. However that ends, the same best is not refined again.</summary>
    Refining,
}
