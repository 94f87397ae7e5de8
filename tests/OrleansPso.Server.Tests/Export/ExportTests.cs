using System.Globalization;
using System.Text;
using System.Text.Json;
using OrleansPso.Client;

namespace OrleansPso.Server.Tests;

public sealed class ExportTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const string Problem = """
        seed = 2
        [variables]
        seconds = { min = -1, max = 1 }
        metal = { choices = ["=1+1", "a;b", "say \"hi\", twice"] }
        n = { choices = [-5, 7] }
        [objective]
        expression = "sqrt(seconds) + n"
        [swarm]
        method = "classic"
        [stop]
        evaluations = 40
        """;

    [Fact]
    public async Task Json_lines_hold_every_evaluation_exactly_and_in_order()
    {
        var run = await silos.RunAsync(Problem);

        var lines = (await ExportAsync(run, ExportFormat.JsonLines)).Select(line => JsonElement.Parse(line)).ToList();

        Assert.Equal(
            (await silos.JournalAsync(run)).Select(entry => (entry.Iteration, entry.Particle, entry.Point[0], entry.Point[0] < 0 ? "failed" : "ok")),
            lines.Select(line => (
                line.GetProperty("iteration").GetInt64(),
                line.GetProperty("particle").GetInt32(),
                line.GetProperty("variables").GetProperty("seconds").GetDouble(),
                line.GetProperty("status").GetString()!)));
        Assert.Equal(Enumerable.Range(1, lines.Count), lines.Select(line => line.GetProperty("trial").GetInt32()));
        Assert.Equal(run.Failed, lines.Count(line => line.GetProperty("value").ValueKind == JsonValueKind.Null));
        Assert.NotEqual(0, run.Failed);
    }

    [Fact]
    public async Task Csv_keeps_text_as_text_and_numbers_as_numbers_in_any_locale()
    {
        var run = await silos.RunAsync(Problem);
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("de-DE");

        var rows = await ExportAsync(run, ExportFormat.Csv);

        Assert.Equal("iteration,particle,status,value,feasible,variables.seconds,metal,n,error,silo,started,seconds,trial", rows[0]);
        Assert.All([",'=1+1,", ",\"a;b\",", ",\"say \"\"hi\"\", twice\",", ",-5,"], cell => Assert.Contains(rows, row => row.Contains(cell, StringComparison.Ordinal)));
        Assert.Contains(rows, row => row.Contains($",ok,{run.Best!.Value.ToString(CultureInfo.InvariantCulture)},true,", StringComparison.Ordinal));
    }

    private async Task<string[]> ExportAsync(RunSummary run, ExportFormat format)
    {
        using var stream = new MemoryStream();
        await silos.Client.ExportAsync(run.Name, stream, format);
        return Encoding.UTF8.GetString(stream.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
