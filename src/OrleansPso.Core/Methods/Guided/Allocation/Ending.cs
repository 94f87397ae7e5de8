namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>How a search has ended.</summary>
/// <param name="Search">It is closed already.</param>
/// <param name="NeedsPolish">Whether it stopped short of the last digits of its best.</param>
/// <param name="HasImproved">See <see cref="BestStanding.HasImproved"/>.</param>
internal sealed record Ending(OpenSearch Search, bool NeedsPolish, bool HasImproved);

/// <summary>What a search calls for as it ends. The strategy that can give it is then due.</summary>
internal enum FollowUp
{
    None,

    /// <summary>A search around the best, which lies among failures or beside a yes-or-no constraint.</summary>
    SearchByRanks,

    /// <summary>The last digits of the best, whose basin it has chosen with care.</summary>
    Polish,
}
