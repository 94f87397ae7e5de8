using System.Globalization;
using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>A problem in a folder with a space in its name, run through the real <c>pso</c>.</summary>
internal sealed class Case : IDisposable
{
    public const string ProblemFile = "my problem/case.toml";

    /// <param name="toml">The problem, without a seed.</param>
    /// <param name="script">Saved beside it as sim.sh. It shares the folder $SHARED with the test.</param>
    public Case(string toml, string? script = null)
    {
        Folder.Write(ProblemFile, $"seed = 1\n{toml}\n");
        Environment["SHARED"] = Folder.Path;
        if (script is not null)
        {
            Needs.Unix();
            Folder.Write("my problem/sim.sh", script + "\n");
        }
    }

    public TempFolder Folder { get; } = new();

    public Dictionary<string, string?> Environment { get; } = [];

    /// <summary>A script that gets x from [0, 1] as $1. The settings continue the [objective] table.</summary>
    public static Case OfScript(string script, int evaluations, string settings = "") => new(
        $"stop.evaluations = {evaluations}\nvariables.x = {{ min = 0, max = 1 }}\n[objective]\ncommand = ['sh', 'sim.sh', '{{{{x}}}}']\n{settings}",
        script);

    public Pso Start(params string[] options) => Pso.Start(Folder.Path, Environment, ["run", ProblemFile, "--json", .. options]);

    public Task<PsoOutcome> RunAsync(params string[] options) => Pso.RunAsync(Folder.Path, Environment, ["run", ProblemFile, "--json", .. options]);

    /// <summary>Runs it to a successful end, and gives its summary and all of its evaluations.</summary>
    public async Task<(JsonElement Summary, IReadOnlyList<JsonElement> Rows)> FinishAsync(params string[] options)
    {
        var summary = (await RunAsync(options)).Expect().Json();
        return (summary, (await ExportAsync("jsonl", summary.Text("run"))).JsonLines());
    }

    public async Task<PsoOutcome> ExportAsync(string format, string run = "case") =>
        (await Pso.RunAsync(Folder.Path, Environment, "export", run, "--format", format)).Expect();

    /// <summary>What the script has appended to $SHARED/log.</summary>
    public string[] Log() => File.Exists(Folder.PathOf("log")) ? File.ReadAllLines(Folder.PathOf("log")) : [];

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public void Dispose() => Folder.Dispose();
}

internal static class JsonPaths
{
    /// <summary>The value at a path such as <c>best.variables.x</c>.</summary>
    public static JsonElement At(this JsonElement json, string path) => path.Split('.').Aggregate(json, (parent, name) => parent.GetProperty(name));

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static string Text(this JsonElement json, string path) => json.At(path).ToString();

    /// <summary>What one seed must reproduce of each evaluation: all but where and when it ran.</summary>
    public static string[] History(this IEnumerable<JsonElement> rows) =>
        [.. rows.Select(row => $"{row.At("iteration")} {row.At("particle")} {row.At("variables")} {row.At("status")} {row.At("value")}")];
}
