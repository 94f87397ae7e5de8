using System.CommandLine;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.TestFunctions.Bbob;

namespace OrleansPso.Benchmarks;

/// <summary>One run of each BBOB function and instance on [−5, 5], with the instance as the seed.</summary>
internal sealed record BbobRuns(int Dimensions, int FirstInstance, int Instances, long[] Budgets)
{
    private static readonly Option<int> DimensionsOption = new("--dimensions") { DefaultValueFactory = _ => 10 };
    private static readonly Option<int> FirstInstanceOption = new("--first-instance") { Description = "Tune from 6 up only.", DefaultValueFactory = _ => 1 };
    private static readonly Option<int> InstancesOption = new("--instances") { Description = "How many instances to run.", DefaultValueFactory = _ => 5 };

    private static readonly Option<int?> SlotsOption = new("--slots")
    {
        Description = "Measure the time to an answer on so many slots, in async mode. The budgets are then times, in mean evaluations.",
    };

    private static readonly Option<long[]> BudgetsOption = new("--budgets")
    {
        Description = "The numbers of evaluations at which each run is read.",
        AllowMultipleArgumentsPerToken = true,
        DefaultValueFactory = _ => [50, 100, 200, 500, 2000, 10_000],
    };

    /// <summary>If set, the budgets are times on a simulated clock.</summary>
    public int? Slots { get; init; }

    /// <summary>Whether these are the runs that the peers made.</summary>
    public bool MatchPeers => this is { Dimensions: 10, FirstInstance: 1, Instances: 5, Slots: null };

    public static Command CreateCommand(string name, string description) =>
        new(name, description) { DimensionsOption, FirstInstanceOption, InstancesOption, BudgetsOption, SlotsOption };

    public static BbobRuns From(ParseResult parsed) =>
        new(
            parsed.GetValue(DimensionsOption),
            parsed.GetValue(FirstInstanceOption),
            parsed.GetValue(InstancesOption),
            [.. parsed.GetRequiredValue(BudgetsOption).Order()])
        {
            Slots = parsed.GetValue(SlotsOption),
        };

    public BbobScores Score(string name, SwarmOptions options, SwarmMethod? variant = null)
    {
        var runs = Enumerable.Range(1, BbobSuite.Functions)
            .SelectMany(_ => Enumerable.Range(FirstInstance, Instances), (function, instance) => (function, instance));
        return new(name, [.. runs.AsParallel().AsOrdered().SelectMany(run => Run(run.function, run.instance, options, variant))]);
    }

    private IEnumerable<BbobReading> Run(int function, int instance, SwarmOptions options, SwarmMethod? variant)
    {
        var objective = BbobSuite.Create(function, instance, Dimensions);
        var space = new SearchSpace([Variable.Real("x", -5, 5).Array(Dimensions)]);
        var setup = Slots is null
            ? MethodCatalog.CreateSetup(space, options, new() { Evaluations = Budgets[^1] }, ResultShape.Minimum, instance, variant: variant)
            : MethodCatalog.CreateSetup(space, options with { Mode = SwarmMode.Async }, new(), ResultShape.Minimum, instance, variant: variant);
        var run = new SteppedRun(setup, point => objective.Evaluate(point), Slots);
        foreach (var budget in Budgets)
        {
            run.Continue(budget, best => best - objective.Optimum <= BbobScores.LastTarget);
            yield return new BbobReading(function, instance, budget, run.Best - objective.Optimum);
        }
    }
}
