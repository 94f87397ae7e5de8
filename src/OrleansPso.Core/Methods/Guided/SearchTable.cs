using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Branching;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Cooperative;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Fronts;
using OrleansPso.Core.Methods.Guided.GaussNewton;
using OrleansPso.Core.Methods.Guided.Opening;
using OrleansPso.Core.Methods.Guided.Polish;
using OrleansPso.Core.Methods.Guided.Sampling;
using OrleansPso.Core.Methods.Guided.Smoothing;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided;

/// <summary>
/// The searches of the guided method. A new kind of search is a folder and a row here. Only the rows ask what shape a run's results have.
/// </summary>
internal static class SearchTable
{
    /// <summary>Where several rows are due, or equally far behind their shares, the upper one goes first.</summary>
    public static IReadOnlyList<SearchRow> Rows { get; } =
    [
        new("sampling", IsExact, run => new SamplingStrategy(run, new())),
        new("trust-region", IsExactValue, run => new TrustRegionStrategy(run, new())),
        new("gauss-newton", IsExactFit, run => new GaussNewtonStrategy(run, new())),
        new("opening", IsExact, run => new OpeningStrategy(run, new())),
        new("cma-es", IsExact, run => new CmaEsStrategy(run, new())),
        new("polish", IsExactValue, run => new PolishStrategy(run, TrustRegionSearch.KindWith(new()), new())),
        new("fit-polish", IsExactFit, run => new PolishStrategy(run, GaussNewtonSearch.KindWith(new()), PolishTuning.ForFits)),
        new("swarm", IsExact, run => new SwarmStrategy(run, new())),
        new("branch", IsExactWithChoices, run => new BranchStrategy(run, new())),
        new("smoothing", IsNoisyValue, run => new SmoothingStrategy(run, new())),
        new("front", IsExactFront, run => new FrontStrategy(run, new())) { MostDimensions = int.MaxValue },
        new("noisy-front", IsNoisyFront, run => new FrontStrategy(run, FrontTuning.UnderNoise)) { MostDimensions = int.MaxValue },
    ];

    /// <summary>For an ablation.</summary>
    public static IReadOnlyList<SearchRow> Without(this IEnumerable<SearchRow> rows, string name) => [.. rows.Where(row => row.Name != name)];

    /// <summary>For an ablation: the table in which one row has another strategy, or the same with other constants.</summary>
    public static IReadOnlyList<SearchRow> With(this IEnumerable<SearchRow> rows, string name, Func<RunState, Strategy> create) =>
        [.. rows.Select(row => row.Name == name ? row with { Create = create } : row)];

    /// <summary>The searches for one goal need a variable with an order, along which there are distances and directions.</summary>
    private static bool HasOneGoalToModel(ResultShape shape, SearchSpace space) => !shape.HasSeveralGoals && Layout.Of(space).Ordered.Length > 0;

    private static bool IsExact(ResultShape shape, SearchSpace space) => !shape.IsNoisy && HasOneGoalToModel(shape, space);

    private static bool IsExactValue(ResultShape shape, SearchSpace space) => !shape.HasResiduals && IsExact(shape, space);

    private static bool IsExactFit(ResultShape shape, SearchSpace space) => shape.HasResiduals && IsExact(shape, space);

    private static bool IsExactWithChoices(ResultShape shape, SearchSpace space) => IsExact(shape, space) && BranchStrategy.ChoicesOf(space).Length > 0;

    private static bool IsNoisyValue(ResultShape shape, SearchSpace space) => shape.IsNoisy && HasOneGoalToModel(shape, space);

    private static bool IsExactFront(ResultShape shape, SearchSpace space) => shape.HasSeveralGoals && !shape.IsNoisy;

    private static bool IsNoisyFront(ResultShape shape, SearchSpace space) => shape.HasSeveralGoals && shape.IsNoisy;
}
