using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>What a neighborhood can run: how it is made, and what the allocator must know of it.</summary>
/// <param name="Name">As users see it, and as checkpoints store it.</param>
/// <param name="Version">
/// Of its snapshot. Raise it with any change to what the search saves, also in a part that it shares with others, such as a surrogate.
/// A resumed run drops the searches of another version.
/// </param>
/// <param name="Create">Makes a search that has heard nothing.</param>
internal sealed record SearchKind(string Name, int Version, Func<SearchStart, Search> Create)
{
    /// <summary>Whether it goes down into the one basin in which it begins.</summary>
    public bool IsDescent { get; init; }

    /// <summary>Whether its points go anywhere, whatever their results. Such a search is nobody's turn, and refines nothing.</summary>
    public bool IsBlind { get; init; }

    /// <summary>Whether it is ended once it closes in on a best that is refined already.</summary>
    public bool EndsAtKnownBest { get; init; }

    /// <summary>Results come to the other kinds without their residuals, which are large.</summary>
    public bool ReadsResiduals { get; init; }
}

/// <summary>What a search is made from.</summary>
/// <param name="Setup">The run.</param>
/// <param name="Layout">The dimensions that it may search.</param>
/// <param name="Number">Its neighborhood's.</param>
/// <param name="Plan">What it is to do.</param>
internal sealed record SearchStart(SwarmSetup Setup, Layout Layout, int Number, SearchPlan Plan);
