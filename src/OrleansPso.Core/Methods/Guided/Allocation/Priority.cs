namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>Which of several open searches gets the most particles: the first of these.</summary>
internal enum Priority
{
    /// <summary>The run is waiting for its outcome.</summary>
    Awaited,

    /// <summary>It has improved the run's best.</summary>
    Improving,

    /// <summary>A larger batch makes it stronger.</summary>
    Scalable,

    Ordinary,
}
