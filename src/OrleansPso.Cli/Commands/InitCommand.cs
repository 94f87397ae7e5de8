using System.CommandLine;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;

namespace OrleansPso.Cli.Commands;

internal sealed class InitCommand() : PsoCommand("init", "Write a commented starter problem that runs as it is; never overwrites a file", Kind, Out)
{
    private const string DefaultFile = "problem.toml";

    /// <summary>Each kind of starter, with the script that its problem file names.</summary>
    private static readonly Dictionary<string, string?> Scripts =
        new(StringComparer.OrdinalIgnoreCase) { ["expression"] = null, ["command"] = "model.py", ["worker"] = "worker.py" };

    private static readonly Argument<string> Kind = new("KIND")
    {
        Description = "expression (a formula), command (a program started for each point) or worker (a program that stays running)",
        DefaultValueFactory = _ => "expression",
    };

    private static readonly Option<string> Out = Inputs.Text("--out", "FILE", $"The problem file to write [default: {DefaultFile}]");

    public override async Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var kind = given.GetRequiredValue(Kind);
        if (!Scripts.TryGetValue(kind, out var script))
        {
            throw new UsageException($"KIND must be one of {string.Join(", ", Scripts.Keys)}, but is '{kind}'.");
        }

        var problem = given.GetValue(Out) ?? DefaultFile;
        List<(string Path, string Starter)> files = [(problem, $"{kind.ToLowerInvariant()}.toml")];
        if (script is not null)
        {
            files.Add((Path.Combine(Path.GetDirectoryName(problem) ?? "", script), script));
        }

        if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new UsageException($"{taken} already exists, so nothing was written. Move it, or choose another place with --out.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(problem))!);
        foreach (var (path, starter) in files)
        {
            await using var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew));
            await writer.WriteAsync(ReadStarter(starter));
        }

        Output.Print($"Wrote {string.Join(" and ", files.Select(file => file.Path))}.");
        Output.Tell($"To try one point: pso check {Output.ShellWord(problem)}\nTo optimize:      pso run {Output.ShellWord(problem)}");
        return ExitCode.Done;
    }

    private static string ReadStarter(string name)
    {
        using var reader = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(name)!);
        var text = reader.ReadToEnd();
        return OperatingSystem.IsWindows() ? text.Replace("\"python3\"", "\"python\"", StringComparison.Ordinal) : text;
    }
}
