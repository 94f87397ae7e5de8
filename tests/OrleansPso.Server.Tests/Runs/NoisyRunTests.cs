using System.Text;
using System.Text.Json;
using OrleansPso.Client;

namespace OrleansPso.Server.Tests;

public sealed class NoisyRunTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    // The noise follows from the evaluation's seed, and is even from -0.5 to 0.5.
    private const string Seeded = """
        seed = 1
        variables.x = { min = -5, max = 5 }
        constraints.low = "load <= 0.5"
        stop.evaluations = 90
        [objective]
        command = ["echo", '{"cost": {{(x - 1)^2 + pso.seed % 1000 / 1000 - 0.5}}, "load": {{x + pso.seed % 997 / 997 - 0.5}} }']
        value = "cost"
        noisy = true
        """;

    [Fact]
    public async Task The_answer_is_the_mean_of_its_last_draws_and_grains_agree_with_the_library()
    {
        Needs.Unix();

        var run = await silos.RunAsync(Seeded);

        var (best, x) = (run.Best!, run.Best!.Variables.GetProperty("x").GetDouble());
        var draws = (await silos.JournalAsync(run)).Where(entry => entry.Point[0] == x).TakeLast(best.Estimate!.Count).ToList();
        Assert.InRange(draws.DistinctBy(entry => entry.Evaluation.Value).Count(), 6, 13);
        Assert.Equal(draws.Average(entry => entry.Evaluation.Value), best.Value, 1e-12);
        Assert.Equal(best.Value, best.Outputs.GetProperty("cost").GetDouble(), 1e-12);
        Assert.Equal(best.Outputs.GetProperty("load").GetDouble(), best.Constraints.GetProperty("low").GetProperty("left").GetDouble(), 1e-12);
        Assert.Equal((true, true), (best.Feasible, x <= 0.5));
        Assert.Equal(await silos.HistoryInProcessAsync(run), await silos.HistoryAsync(run));
    }

    [Fact]
    public async Task More_evaluations_search_on_and_confirm_again()
    {
        Needs.Unix();
        var first = await silos.RunAsync(Seeded, "stop.evaluations=30");

        var run = await silos.EndOfAsync(await silos.Client.ResumeAsync(first.Name, 150));

        var journal = await silos.JournalAsync(run);
        Assert.InRange(journal[30..120].Count(entry => entry.Neighborhood!.Kind == "smoothing"), 84, 90);
        Assert.InRange(run.Best!.Estimate!.Count, first.Best!.Estimate!.Count + 1, 22);
        Assert.Equal(journal[^1].Point[0], run.Best.Variables.GetProperty("x").GetDouble());
    }

    [Fact]
    public async Task A_constraint_that_most_draws_meet_is_not_met_if_the_mean_may_miss_it()
    {
        Needs.Unix();

        var run = await silos.RunAsync(Seeded, "variables.x={ min = 0.49, max = 0.5 }", "stop.evaluations=40");

        Assert.Equal((false, false), (run.Best!.Feasible, run.Best.Constraints.GetProperty("low").GetProperty("met").GetBoolean()));
        await Assert.ThrowsAsync<RunException>(() => silos.Client.ExportFrontAsync(run.Name, Stream.Null, ExportFormat.Csv));
    }

    [Fact]
    public async Task With_several_goals_the_front_is_exported_as_means_with_their_intervals()
    {
        Needs.Unix();
        var run = await silos.RunAsync("""
            seed = 1
            variables.x = { min = -2, max = 2 }
            goals = { cost = "minimize", gain = "maximize" }
            stop.evaluations = 30
            objective.command = ["echo", '{"cost": {{x + pso.seed % 1000 / 5000}}, "gain": {{x - pso.seed % 997 / 5000}} }']
            objective.noisy = true
            """);
        using var lines = new MemoryStream();
        using var table = new MemoryStream();

        await silos.Client.ExportFrontAsync(run.Name, lines, ExportFormat.JsonLines);
        await silos.Client.ExportFrontAsync(run.Name, table, ExportFormat.Csv);

        var journal = await silos.JournalAsync(run);
        var rows = Encoding.UTF8.GetString(lines.ToArray()).Trim().Split('\n').Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(rows.Count, run.FrontSize);
        Assert.InRange(rows.Count, 3, 4);
        Assert.Contains(run.Best!.Trial, rows.Select(row => row.GetProperty("trial").GetInt64()));
        foreach (var row in rows)
        {
            var estimate = row.GetProperty("estimate");
            var x = row.GetProperty("variables").GetProperty("x").GetDouble();
            var gain = journal.Where(entry => entry.Point[0] == x).TakeLast(estimate.GetProperty("count").GetInt32()).Average(entry => entry.Evaluation.Goals![1]);
            var interval = estimate.GetProperty("goals").GetProperty("gain");
            Assert.Equal(gain, row.GetProperty("outputs").GetProperty("gain").GetDouble(), 1e-12);
            Assert.Equal(gain, (interval.GetProperty("lower").GetDouble() + interval.GetProperty("upper").GetDouble()) / 2, 1e-12);
        }

        Assert.Contains(",trial,estimate.count,estimate.cost.lower,estimate.cost.upper,estimate.gain.lower,estimate.gain.upper\n", Encoding.UTF8.GetString(table.ToArray()));
        Assert.Equal(await silos.HistoryInProcessAsync(run), await silos.HistoryAsync(run));
    }

    [Theory]
    [InlineData("{{pso.seed}}", "cache = false", "a repeated point gave another value")]
    [InlineData("{{n}}", "cache = false", "The best value is a single draw")]
    [InlineData("{{n}}", "noisy = true", "every draw at the best point gave the same result")]
    public async Task Noise_that_is_not_declared_or_not_there_is_pointed_out(string answer, string setting, string notice)
    {
        Needs.Unix();

        var run = await silos.RunAsync($"seed = 1\nvariables.n = {{ type = 'integer', min = 0, max = 9 }}\nstop.evaluations = 90\n[objective]\ncommand = ['echo', '{answer}']\n{setting}");

        Assert.Single(run.Notices, each => each.Contains(notice, StringComparison.Ordinal));
        Assert.Equal(answer != "{{n}}", run.Notices.Any(each => each.Contains("another value", StringComparison.Ordinal)));
    }
}
