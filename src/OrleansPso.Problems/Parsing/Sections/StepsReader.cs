using System.Buffers;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads what to start: a program with its arguments, or for a command several of those.</summary>
/// <param name="source">Where the files are that arguments name.</param>
/// <param name="readText">Checks one argument's placeholders.</param>
/// <param name="ship">Has the file at a path travel with the run. Null if there is none, or it must not.</param>
/// <param name="log">For warnings, and for the path of a program that can't travel.</param>
internal sealed class StepsReader(IFileSource source, Func<TomlValue, string> readText, Func<string, Place, ProblemFile?> ship, ReadingLog log)
{
    private static readonly string[] ShellWords = ["&&", "||", "|", ";", ">", ">>", "<", "2>", "2>&1"];
    private static readonly SearchValues<char> ShellMarks = SearchValues.Create("|<>'\"$*");

    public List<IReadOnlyList<string>> Read(TomlValue setting, bool allowsSeveral)
    {
        var isNested = setting.AsList().Any(item => item.Value is List<TomlValue>);
        if (isNested && (!allowsSeveral || !setting.AsList().All(item => item.Value is List<TomlValue>)))
        {
            throw setting.Error(allowsSeveral ? "each of several steps is an array of its own, as in [[\"mesh\", \"a.geo\"], [\"solve\", \"a\"]]" : "only a command can have several steps");
        }

        var steps = (isNested ? setting.AsList() : [setting]).Select(ReadArguments).ToList();
        var installed = steps.ConvertAll(step => source.FindInstalledProgram(step[0]));
        if (installed.Exists(path => path is not null))
        {
            steps = [.. steps.Zip(installed, (step, path) => step.Skip(1).Prepend(path ?? step[0]).ToList())];
            var written = steps.ConvertAll(step => $"[{string.Join(',', step.Select(Overrides.Quote))}]");
            log.Pin($"{setting.Key}={(isNested ? $"[{string.Join(',', written)}]" : written[0])}");
        }

        return [.. steps.Select(step => (IReadOnlyList<string>)[.. step.Select((argument, i) => ShipNamedFile(argument, isProgram: i == 0, setting.Place))])];
    }

    /// <summary>What a line for a shell would be here.</summary>
    private static string Rewritten(string line)
    {
        var steps = line.Split(["&&", ";"], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return line.AsSpan().ContainsAny(ShellMarks) || Array.Exists(steps, step => step.Contains('&')) ? $"[\"sh\", \"-c\", {Quoted(line)}]"
            : steps is [var only] ? Words(only)
            : $"[{Wording.Shorten(string.Join(", ", steps.Select(Words)), 300)}]";

        static string Words(string step) => $"[{Wording.List(step.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Quoted))}]";

        static string Quoted(string word) => $"\"{Wording.Shorten(word, 200).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
    }

    private List<string> ReadArguments(TomlValue step)
    {
        if (step.Value is string line && line.Trim().Contains(' '))
        {
            throw step.Expected("an array", $"; no shell splits it, so write {Rewritten(line.Trim())}");
        }

        var arguments = step.AsList().Select(readText).ToList();
        if (arguments.Count == 0 || string.IsNullOrWhiteSpace(arguments[0]))
        {
            throw step.Error("it needs a program to start, as in [\"python3\", \"simulate.py\"]");
        }

        if (arguments.Find(ShellWords.Contains) is { } word)
        {
            log.Notice($"{step.Place}: there is no shell, so {Wording.Quote(word)} reaches the program as an argument. For a shell's meaning, write {Rewritten(string.Join(' ', arguments))}.");
        }

        return arguments;
    }

    /// <summary>Includes the file that <c>sim.py</c> or <c>--model=a.dat</c> names, and points the argument at the copy.</summary>
    private string ShipNamedFile(string argument, bool isProgram, Place place)
    {
        var start = argument.StartsWith('-') ? argument.IndexOf('=') + 1 : 0;
        var path = argument[start..];
        if (ShippedPaths.IsAbsolute(path) || ship(path, place) is not { } file)
        {
            return argument;
        }

        var isAsWritten = path == file.Path || path == $"./{file.Path}";
        return isAsWritten ? argument : argument[..start] + (isProgram ? "./" : "") + file.Path;
    }
}
