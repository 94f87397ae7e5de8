using OrleansPso.Client;
using OrleansPso.Storage;

namespace OrleansPso.Server.Tests;

public sealed class TimeLimitTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    [Fact]
    public async Task Evaluations_in_flight_are_finished_and_a_resume_gives_more_time()
    {
        var problem = new GatedProblem(silos.Folder, "timed", 24, "particles = 12");
        problem.HoldAfter(0);
        var run = await silos.Client.SubmitAsync(problem.Path);
        await problem.LaunchedAsync(4);
        await silos.Client.CancelAsync(run.Name);
        await Eventually.True(async () => (await silos.GrainsOfAsync(run)).Count == 0);
        var ended = problem.Launches.Length;

        await silos.Client.ResumeWithAsync(run.Name, new ResumeOptions { Time = TimeSpan.FromSeconds(5) });
        await Eventually.True(async () => await silos.Client.GetAsync(run.Name) is var now
            && (now.Status != RunStatus.Running || now.Notices.Any(notice => notice.StartsWith("The time is up", StringComparison.Ordinal))));
        problem.OpenGate();
        run = await silos.EndOfAsync(run);
        Assert.Equal(("time", problem.Finished), (run.StopReason, run.Evaluations));
        Assert.InRange(run.Evaluations, problem.Launches.Length - ended, 4);

        run = await silos.EndOfAsync(await silos.Client.ResumeWithAsync(run.Name, new ResumeOptions { Time = TimeSpan.FromHours(1) }));
        Assert.Equal(("evaluations", 24, 24), (run.StopReason, run.Evaluations, problem.Finished));
    }

    [Fact]
    public async Task The_limit_is_seen_while_no_point_meets_the_constraints()
    {
        const string Contradictory = """
            variables.x = { min = -5, max = 5, size = 2 }
            objective.expression = "sum(x)"
            constraints = { far = "sum(x^2) >= 4", near = "sum(x^2) <= 1" }
            stop.time = "10ms"
            """;

        Assert.Equal("time", (await silos.RunAsync(Contradictory)).StopReason);
    }

    [Fact]
    public async Task More_evaluations_drop_the_limits_that_were_met_and_say_which()
    {
        var run = await silos.RunAsync("variables.x = { min = -5, max = 5 }\nobjective.expression = '1'\nstop = { stall = 2, evaluations = 100 }");
        var timed = await silos.RunAsync("variables.x = { min = -5, max = 5 }\nobjective.expression = 'x'\nstop = { time = '1ms', evaluations = 100 }");
        Assert.Equal(("stall", "time"), (run.StopReason, timed.StopReason));

        run = await silos.EndOfAsync(await silos.Client.ResumeAsync(run.Name, 120));
        timed = await silos.EndOfAsync(await silos.Client.ResumeAsync(timed.Name, 120));

        Assert.Equal((120, 120), (run.Evaluations, timed.Evaluations));
        Assert.Contains(run.Notices, notice => notice.StartsWith("The stall limit was dropped", StringComparison.Ordinal));
        Assert.Contains(timed.Notices, notice => notice.StartsWith("The time limit was dropped", StringComparison.Ordinal));
    }
}
