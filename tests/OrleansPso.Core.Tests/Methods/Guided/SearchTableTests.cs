using OrleansPso.Core.Methods;
using OrleansPso.Core.Methods.Guided;
using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class SearchTableTests
{
    private static readonly Variable[] Mixed = [Variable.Real("x", -4, 6).Array(2), Variable.Choice("c", 3)];

    [Theory]
    [InlineData(false, false, false, "sampling trust-region opening cma-es polish swarm")]
    [InlineData(false, true, false, "sampling gauss-newton opening cma-es fit-polish swarm")]
    [InlineData(true, false, false, "smoothing")]
    [InlineData(true, true, false, "smoothing")]
    [InlineData(false, false, true, "front")]
    [InlineData(true, false, true, "noisy-front")]
    public void The_shape_of_the_results_decides_which_rows_apply(bool isNoisy, bool hasResiduals, bool hasGoals, string rows)
    {
        var shape = ResultShape.Of(Goal.Minimize, hasGoals ? [Goal.Minimize, Goal.Maximize] : null) with { IsNoisy = isNoisy, HasResiduals = hasResiduals };

        Assert.Equal(rows.Split(' '), SearchTable.Rows.Where(row => row.Applies(shape, new SearchSpace(Box(2)))).Select(row => row.Name));
    }

    [Fact]
    public void After_a_smooth_opening_the_swarm_has_one_try_and_then_descents_have_a_head_start()
    {
        var planning = new Planning(Box(2));

        Assert.Equal("opening: trust-region", planning.Current);
        Assert.Equal("swarm: swarm", planning.End(value: 5));
        Assert.Equal("trust-region: trust-region", planning.End(value: 6, needsPolish: true));
    }

    [Fact]
    public void After_a_rugged_one_the_polish_waits_for_a_global_search()
    {
        var planning = new Planning(Box(2));

        Assert.Equal("swarm: swarm", planning.End(value: 5, needsPolish: true));
        Assert.Equal("cma-es: cma-es", planning.End(value: 6, needsPolish: true));
        Assert.Equal("polish: polish", planning.End(value: 7));
        Assert.DoesNotContain("polish", planning.End(value: 5), StringComparison.Ordinal);
    }

    [Fact]
    public void With_a_choice_CMA_ES_begins_and_each_other_value_has_a_branch_before_the_polish()
    {
        var planning = new Planning(Mixed);

        Assert.Equal("cma-es: cma-es", planning.Current);
        Assert.Equal("branch: trust-region", planning.End(value: 5, needsPolish: true));
        Assert.Equal("branch: trust-region", planning.End(value: 6));
        Assert.Equal("polish: polish", planning.End(value: 7));
    }

    [Fact]
    public void Sampling_is_due_while_everything_fails_and_is_followed_by_a_search_by_ranks()
    {
        var planning = new Planning(Box(2));

        Assert.Equal("sampling: sampling", planning.End(double.NaN));
        Assert.Equal("sampling: sampling", planning.End(double.NaN));
        Assert.Equal("trust-region: cma-es", planning.End(value: 5));
    }

    [Fact]
    public void A_made_up_row_gets_particles_and_its_run_survives_restores()
    {
        var setup = SetupWith(WithCorners(), Box(2), particles: 6);
        var pauses = 0;

        var unbroken = new WiredSwarm(setup, Dips, 600).Run();
        var broken = new WiredSwarm(setup, Dips, 600).Run(run => _ = ++pauses % 11 == 0 ? run.Restore(600) : run);

        Assert.Superset(new HashSet<string> { "corners", "trust-region" }, KindsOf(unbroken));
        Assert.Equal(unbroken.History, broken.History);
    }

    [Theory]
    [InlineData("trust-region")]
    [InlineData("cma-es")]
    [InlineData("polish")]
    [InlineData("swarm")]
    public void A_dropped_row_never_opens(string row)
    {
        Assert.Contains(row, KindsOf(new WiredSwarm(SetupWith(SearchTable.Rows, Mixed, particles: 6), Dips, 900).Run()));
        Assert.DoesNotContain(row, KindsOf(new WiredSwarm(SetupWith(SearchTable.Rows.Without(row), Mixed, particles: 6), Dips, 900).Run()));
    }

    [Fact]
    public void A_large_swarm_spends_its_budget_without_any_one_row() => Assert.All(SearchTable.Rows, row =>
        Assert.Equal(300, new WiredSwarm(SetupWith(SearchTable.Rows.Without(row.Name), Box(2), particles: 40), Dips, 300).Run().History.Count));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_checkpoint_loses_only_the_search_of_another_version_or_an_unknown_name(bool isKnown)
    {
        var before = new WiredSwarm(SetupWith(WithCorners(), Box(2), particles: 40), Dips, 100).Run();
        var open = before.Coordinator.Allocator.Open.Select(search => search.Neighborhood).ToLookup(search => search.Kind == "corners");
        Assert.NotEmpty(open[true]);
        Assert.NotEmpty(open[false]);

        var after = new WiredSwarm(SetupWith(isKnown ? WithCorners(version: 2) : SearchTable.Rows, Box(2), particles: 40), Dips, 600);
        after.Restore(600, before.Coordinator.Save());
        Assert.True(after.Coordinator.MustStartOver);
        after.Coordinator.StartOver(new(100, 0, Iterations: 3, LastIteration: 20, LastTrial: 200, [new ScoredTrial(default, [1, 1], Outcome.Of(new(Dips([1, 1]), 0)))]));

        var kept = after.Coordinator.Allocator.Open.Select(search => search.Neighborhood).ToHashSet();
        Assert.Superset(open[false].ToHashSet(), kept);
        Assert.Empty(kept.Intersect(open[true]));

        var briefing = new Briefing { Neighborhood = open[false].First().Number };
        after.Coordinator.Allocator.Brief(briefing);
        after.Coordinator.Allocator.Rewind(briefing.Neighborhood);
        Assert.True(briefing.HasLostMoves);
        Assert.Equal(500, after.Run().History.Count);
    }

    private static double Dips(ReadOnlySpan<double> x) => 10 + Bowl(x) - (3 * Math.Cos(6 * x[0])) - (3 * Math.Cos(6 * x[1]));

    private static HashSet<string> KindsOf(WiredSwarm run) => [.. run.Requests.Select(request => request.Neighborhood.Kind)];

    private static SwarmSetup SetupWith(IReadOnlyList<SearchRow> table, Variable[] variables, int particles) => MethodCatalog.CreateSetup(
        new(variables), new() { Particles = particles, Mode = SwarmMode.Async }, new() { Evaluations = 900 }, ResultShape.Minimum, seed: 1, variant: new GuidedMethod(table));

    private static SearchRow[] WithCorners(int version = 1) => [.. SearchTable.Rows, new("corners", (_, _) => true, run => new CornerStrategy(run, version))];

    /// <summary>Asks the planner for one search after another, and ends each with one made-up result at its origin.</summary>
    private sealed class Planning
    {
        private readonly RunState _run;
        private OpenSearch _search;

        public Planning(Variable[] variables)
        {
            var setup = Setup(new() { Method = Method.Guided }, variables);
            _run = new RunState(setup, SearchTable.Rows.Where(row => row.Applies(setup.Shape, setup.Space)), new());
            _search = new SearchPlanner(_run).Next()!;
        }

        /// <summary>The row, and the kind of search that it has opened.</summary>
        public string Current => $"{_search.Strategy.Name}: {_search.Id.Kind}";

        public string End(double value, bool needsPolish = false)
        {
            var result = new Observation(_search.Plan.Origin, ResultShape.Minimum.OutcomeOf([value]));
            _run.Memory.Add(result);
            _search.Hear(new() { OwnBest = Observation.Better(null, result) });
            _search = new SearchPlanner(_run).After(_search, needsPolish)!;
            return Current;
        }
    }

    /// <summary>With <see cref="CornerSearch"/>, all that a new kind of search needs besides its row.</summary>
    private sealed class CornerStrategy(RunState run, int version) : Strategy(run)
    {
        public override SearchKind Kind { get; } = new("corners", version, start => new CornerSearch(start));

        public override bool TakesTurns => true;

        public override SearchPlan PlanTurn() => new(Kind, Run.BestPosition, []) { Results = 100 };
    }

    /// <summary>Tries points near the lowest corner.</summary>
    private sealed class CornerSearch(SearchStart start) : Search(start)
    {
        private int _results;

        protected override void Hear(SharedResult result) => _results += result.IsOwn ? 1 : 0;

        protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
        {
            advice.HasLearned = true;
            return _results < Plan.Results ? Verdict.GoesOn : Verdict.GivesWay;
        }

        protected override void Propose(Briefing briefing, Advice advice)
        {
            foreach (var mover in briefing.Movers)
            {
                var offset = RandomFor(mover).NextDouble();
                advice.Bests.Add(new(Plan.Origin, Proposal: Array.ConvertAll(Layout.Lower, lower => lower + offset)));
            }
        }

        protected override void Write(BinaryWriter writer) => writer.Write(_results);

        protected override void Read(BinaryReader reader) => _results = reader.ReadInt32();
    }
}
