using System.Text.Json;
using OrleansPso.Execution.Formulas;
using OrleansPso.Execution.Scoring;
using OrleansPso.Problems.Parsing;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public sealed class GoalsAndNoiseTests
{
    private const string Goals = "[goals]\nGain = 'maximize'\nswr = 'minimize'\n";

    [Fact]
    public void Goals_that_are_formulas_need_no_objective_and_are_among_the_outputs()
    {
        var text = "variables.x = { min = 0, max = 1 }\nderived = { Gain = '2 * x', swr = '1 / x' }\n" + Goals;
        var formula = new CheapObjective(ProblemLoader.Open(Read(text).Pin()));

        var evaluation = formula.Compute([0.5]);

        Assert.Equal([1, 2], evaluation.Goals!);
        Assert.Equal("""{"Gain":1,"swr":2}""", evaluation.Outputs);
        Assert.Contains("The goal 'swr' is", formula.Compute([0]).Error);
        Assert.True(ProblemSchemaTests.Accepts(text));
    }

    [Fact]
    public void A_goal_that_the_program_leaves_out_fails_the_evaluation()
    {
        var scorer = new Scorer(Read(Simulated + Goals));

        Assert.Equal([3, 4], scorer.Score([0, 0], JsonElement.Parse("""{"swr": 4, "Gain": 3}""")).Goals!);
        Assert.Contains("swr", scorer.Score([0, 0], JsonElement.Parse("""{"Gain": 3}""")).Error);
    }

    [Theory]
    [InlineData("[goals]\na = 'minimize'", 6, "2 to 6 goals")]
    [InlineData("[goals]\na = 'minimize'\nb = 'lowest'", 8, "maximize")]
    [InlineData("[goals]\na = 'minimize'\nx = 'minimize'", 8, "[derived]")]
    [InlineData("value = 'a'\n" + Goals, 6, "doesn't go with [goals]")]
    [InlineData(Goals + "[swarm]\nmethod = 'classic'", 10, "must be guided or auto")]
    [InlineData(Goals + "[outputs]\nGain = { pattern = 'a' }\nswrs = { pattern = 'b' }", 8, "swrs")]
    [InlineData("noisy = true\ncache = true", 7, "evaluate a point again")]
    [InlineData("noisy = true\n[stop]\nconverged = true", 8, "stop.stall")]
    public void What_cannot_work_is_refused_at_its_line(string lines, int line, string cause) => AssertRefused(() => Read(Simulated + lines), $"p.toml:{line}", cause);

    [Theory]
    [InlineData("cache = false", 300, true)]
    [InlineData("cache = false\nnoisy = false", 300, false)]
    [InlineData("cache = false\n[swarm]\nmethod = 'classic'", 300, false)]
    [InlineData("cache = false", 20, false)]
    [InlineData("", 300, false)]
    public void Repeating_every_point_many_times_is_taken_for_noise(string lines, int budget, bool isNoisy)
    {
        var problem = Read(WithVariables("c = { choices = ['a', 'b', 'c'] }") + lines, $"stop.evaluations={budget}");

        Assert.Equal((isNoisy, isNoisy), (ProblemLoader.Open(problem.Pin()).Setup.Shape.IsNoisy, problem.Notices.Any(notice => notice.Contains("for noisy", StringComparison.Ordinal))));
    }
}
