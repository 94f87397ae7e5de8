using OrleansPso.Client;
using OrleansPso.Problems;

namespace OrleansPso.Server.Tests;

public sealed class ImportTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const string Bowl = """
        seed = 1
        variables.x = { min = 0, max = 2, size = 3 }
        objective.expression = "sum((x - [1, 1.5, 2.6])^2)"
        stop.evaluations = 60
        """;

    private const string Grid = """
        seed = 1
        stop.evaluations = 100
        [variables]
        a = { type = "integer", min = 0, max = 3 }
        metal = { choices = ["steel", "=tin"] }
        [objective]
        command = ["sh", "grid.sh", "{{a}}", "{{metal}}"]
        value = "cost"
        """;

    private const string Script = """[ $1$2 != 0steel ] && echo "{\"cost\": $1.5, \"mass\": [$((9 - $1)), ${#2}]}" """;

    [Theory]
    [InlineData("guided", 1e-6)]
    [InlineData("classic", 0.3)]
    public async Task A_widened_bound_is_explored_from_the_old_results(string method, double reach)
    {
        var old = await silos.RunAsync(Bowl, $"swarm.method={method}");

        var run = await RunAsync(Bowl, old.Name, "variables.x.max=3", $"swarm.method={method}");

        Assert.Equal((60, 60), (run.Imported, run.Evaluations));
        Assert.InRange(run.Best!.Value, 0, reach);
        var points = (await silos.JournalAsync(old)).Concat(await silos.JournalAsync(run)).Select(entry => string.Join(' ', entry.Point));
        Assert.Equal(120, points.Distinct().Count());
    }

    [Theory]
    [InlineData(null)]
    [InlineData(ExportFormat.Csv)]
    [InlineData(ExportFormat.JsonLines)]
    public async Task Stored_outputs_are_scored_anew_and_only_what_is_missing_is_evaluated(ExportFormat? format)
    {
        Needs.Unix();
        silos.Folder.Write("grid.sh", Script);
        var old = await silos.RunAsync(Grid);
        silos.Folder.Write("grid.sh", Script.Replace("0steel", "none", StringComparison.Ordinal));

        var run = await RunAsync(
            Grid, await SourceAsync(old, format), "variables.a.max=2", "variables.metal.choices=['=tin', 'steel']", "objective.value='sum(mass)'", "constraints.cheap='cost <= 2'");

        Assert.Equal(("exhausted", 5, 1, 12), (run.StopReason, run.Imported, run.Evaluations, run.Best!.Value));
        Assert.Equal(("=tin", true), (run.Best.Variables.GetProperty("metal").GetString(), run.Best.IsImported));
        Assert.Contains(run.Notices, notice => notice.StartsWith("Took 5 of 8", StringComparison.Ordinal) && notice.Contains("1 that failed", StringComparison.Ordinal));
        Assert.Equal(format is null, run.Notices.Any(notice => notice.Contains("Changed since", StringComparison.Ordinal) && notice.Contains("grid.sh", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Imported_results_outlast_a_resume_and_pass_on_to_the_next_run()
    {
        const string Line = "seed = 1\nvariables.k = { type = 'integer', min = 1, max = 30 }\nobjective.expression = 'k'\nstop.evaluations = 10";
        var second = await RunAsync(Line, (await silos.RunAsync(Line)).Name);

        second = await silos.EndOfAsync(await silos.Client.ResumeAsync(second.Name, 100));
        var third = await RunAsync(Line, second.Name, "objective.expression='-k'");

        Assert.Equal((10, 20), (second.Imported, second.Evaluations));
        Assert.Equal((30, 0, -30), (third.Imported, third.Evaluations, third.Best!.Value));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(ExportFormat.Csv)]
    [InlineData(ExportFormat.JsonLines)]
    public async Task Results_that_depend_on_a_variable_which_is_gone_are_refused(ExportFormat? format)
    {
        Needs.Unix();
        const string Rest = "variables.y = { min = 0, max = 1 }\nobjective.command = ['echo', '{{y}}']\nstop.evaluations = 10";
        var source = await SourceAsync(await silos.RunAsync($"variables.x = {{ min = 0, max = 1 }}\n{Rest}"), format);

        var refusal = await Assert.ThrowsAsync<ProblemException>(() => RunAsync(Rest, source));

        Assert.Contains("depend on the variable 'x'", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_is_neither_a_run_nor_an_export_is_named()
    {
        await Assert.ThrowsAsync<RunNotFoundException>(() => RunAsync(Bowl, "no such thing"));
        var plain = await Assert.ThrowsAsync<ProblemException>(() => RunAsync(Bowl, silos.Folder.Write("plain.csv", "x[0],x[1],x[2]\n1,1,1")));
        var cut = await Assert.ThrowsAsync<ProblemException>(() => RunAsync(Bowl, silos.Folder.Write("cut.jsonl", "\uFEFF{\"status\":\"failed\"}\n{\"sta")));

        Assert.Contains("not an export", plain.Message, StringComparison.Ordinal);
        Assert.Contains("cut.jsonl:2", cut.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x", "trial")]
    [InlineData("trial", "pso.trial")]
    public async Task The_column_of_trial_numbers_takes_no_name_from_a_variable_and_is_no_output(string variable, string column)
    {
        var problem = $"seed = 1\nvariables.{variable} = {{ min = 0, max = 1 }}\nobjective.expression = '{variable}^2'\nstop.evaluations = 12";
        var export = await SourceAsync(await silos.RunAsync(problem), ExportFormat.Csv);

        var run = await RunAsync(problem, export);

        Assert.Equal($"iteration,particle,status,value,feasible,{variable},error,silo,started,seconds,{column}", File.ReadLines(export).First());
        Assert.Equal((12, 13), (run.Imported, (await silos.JournalAsync(run))[0].Trial));
        Assert.DoesNotContain(run.Notices, notice => notice.Contains("read as outputs", StringComparison.Ordinal));
    }

    private async Task<string> SourceAsync(RunSummary run, ExportFormat? format)
    {
        if (format is null)
        {
            return run.Name;
        }

        await using var file = File.Create(silos.Folder.PathOf($"{run.Name}.export"));
        await silos.Client.ExportAsync(run.Name, file, format.Value);
        return file.Name;
    }

    private async Task<RunSummary> RunAsync(string problem, string from, params string[] overrides) =>
        await silos.EndOfAsync(await silos.Client.SubmitAsync(silos.Folder.Write($"{Guid.NewGuid():N}.toml", problem), new RunOptions { From = [from], Overrides = overrides }));
}
