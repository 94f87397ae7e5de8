using OrleansPso.Core.Methods.Guided;
using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Cooperative;
using OrleansPso.Core.Methods.Guided.Polish;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Methods.Guided.TrustRegions;

namespace OrleansPso.Benchmarks;

/// <summary>The guided method without one of its parts.</summary>
/// <param name="Name">The part's.</param>
/// <param name="Method">What is left.</param>
/// <param name="Row">The part, if it is a row of the table of searches.</param>
internal sealed record Ablation(string Name, GuidedMethod Method, SearchRow? Row = null)
{
    public static Ablation None { get; } = new("", new GuidedMethod());

    /// <summary>One for every row, and then those that change a constant.</summary>
    public static IReadOnlyList<Ablation> All { get; } =
    [
        .. SearchTable.Rows.Select(row => new Ablation(row.Name, new GuidedMethod(SearchTable.Rows.Without(row.Name)), row)),
        new("velocity-rule", new GuidedMethod(SearchTable.Rows.With("swarm", run => new SwarmStrategy(run, new() { Flies = false })))),
        new("box-cox", WithSurrogates(style => style with { TransformsValues = false })),
        new("failure-model", WithSurrogates(style => style with { ModelsFailures = false })),
        new("several-at-once", new GuidedMethod(tuning: new() { MostSearches = 1 })),
        new("shared-results", new GuidedMethod(tuning: new() { SharesResults = false })),
    ];

    public string Title => this == None ? "all parts" : $"without {Name}";

    public static Ablation Named(string name) => All.Single(ablation => ablation.Name == name);

    private static GuidedMethod WithSurrogates(Func<SurrogateStyle, SurrogateStyle> change)
    {
        var trustRegion = new TrustRegionTuning { Surrogate = change(new TrustRegionTuning().Surrogate) };
        var cmaEs = new CmaEsTuning { Surrogate = change(new CmaEsTuning().Surrogate) };
        return new(SearchTable.Rows
            .With("trust-region", run => new TrustRegionStrategy(run, trustRegion))
            .With("polish", run => new PolishStrategy(run, TrustRegionSearch.KindWith(trustRegion), new()))
            .With("cma-es", run => new CmaEsStrategy(run, cmaEs)));
    }
}
