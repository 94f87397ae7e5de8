using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class StopReaderTests
{
    [Fact]
    public void All_five_criteria_are_read() => Assert.Equal(
        new StopOptions { Evaluations = 2000, Iterations = 100, Target = 1e-8, Stall = new(50, 1e-9), Time = TimeSpan.FromHours(8) },
        Read(Plane + """
            [stop]
            evaluations = 2e3
            iterations = 100
            target = 1e-8
            stall = { iterations = 50, tolerance = 1e-9 }
            time = "8h"
            """).Stop);

    [Theory]
    [InlineData(Plane, 4000)]
    [InlineData(Simulated, 500)]
    [InlineData(Simulated + "[stop]\ntarget = 0", 10_000)]
    public void A_run_that_might_never_end_gets_a_budget_and_a_notice(string text, long evaluations)
    {
        var problem = Read(text);

        Assert.Equal(evaluations, problem.Stop.Evaluations);
        Assert.Contains(problem.Notices, notice => notice.Contains($"{evaluations} evaluations", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("iterations = 5")]
    [InlineData("stall = 5")]
    [InlineData("time = 5")]
    public void A_criterion_that_ends_the_run_gets_no_budget_beside_it(string line) => Assert.Null(Read($"{Plane}[stop]\n{line}").Stop.Evaluations);

    [Theory]
    [InlineData("evaluations = 0", "at least 1")]
    [InlineData("max_evaluations = 10", "did you mean 'evaluations'?")]
    [InlineData("stall = { tolerance = 1 }", "stop.stall.iterations is missing")]
    [InlineData("stall = { iterations = 1, tolerance = -1 }", "stop.stall.tolerance must be")]
    public void A_wrong_criterion_is_refused(string line, string cause) => AssertRefused(() => Read($"{Plane}[stop]\n{line}"), "p.toml:7", cause);
}
