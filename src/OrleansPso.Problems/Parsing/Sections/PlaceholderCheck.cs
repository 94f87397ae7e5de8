using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Templates;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Finds the placeholders that could not be filled in, or that were likely meant to be and won't, before anything starts.</summary>
internal sealed class PlaceholderCheck(VariableTable variables, TemplateParser parser, ReadingLog log)
{
    private const int MostDoubts = 3;

    /// <summary>In braces these may not be read as placeholders, and would reach the program unfilled.</summary>
    private readonly string[] _oddNames = [.. variables.Select(variable => variable.Name).Where(name => !Expression.IsWord(name))];

    private int _doubts;

    /// <summary>Those of all that has been checked.</summary>
    public List<Placeholder> Found { get; } = [];

    public void CheckFile(ProblemFile file)
    {
        var text = TextDecoder.Decode(file.Content);
        if (Check(text, line => new Place(file.Path, line)) is [])
        {
            var name = variables.FirstOrDefault(variable => text.Contains($"{{{variable.Name}}}", StringComparison.Ordinal))?.Name ?? variables[0].Name;
            log.Notice($"warning: the template {Wording.Quote(file.Path)} has no placeholder, so no variable reaches the program through it. Write one with two braces, as in {{{{{name}}}}}.");
        }
    }

    /// <summary>The text of an argument or an environment variable.</summary>
    /// <param name="setting">Where it is written.</param>
    /// <param name="isPerEvaluation">False for a process that outlives an evaluation.</param>
    public string Check(TomlValue setting, bool isPerEvaluation)
    {
        var text = setting.AsText();
        if (text.Contains('\0'))
        {
            throw setting.Error("no program can be given a NUL character");
        }

        return Check(text, _ => setting.Place).FirstOrDefault(placeholder => !isPerEvaluation && placeholder.Columns.Any()) is { } misplaced
            ? throw setting.Place.Error($"{misplaced}: this process serves many evaluations, so it can't be started with one's variables")
            : text;
    }

    /// <summary>Whether a file that is not listed as a template looks like one.</summary>
    public bool WouldFill(ProblemFile file) => file.Content.Length <= ProblemLimits.Megabyte && parser.WouldFill(TextDecoder.Decode(file.Content));

    private IReadOnlyList<Placeholder> Check(string text, Func<int, Place> placeOf)
    {
        var template = parser.Parse(text, placeOf);
        foreach (var name in _oddNames)
        {
            if (text.IndexOf("{{" + name, StringComparison.Ordinal) is var at and >= 0 && !template.Placeholders.Any(found => found.Columns.Contains(variables.Find(name)!.Offset)))
            {
                throw placeOf(text.AsSpan(0, at).Count('\n') + 1).Error($"a placeholder can't name {Wording.Quote(name)}; rename it with letters, digits and '_'");
            }
        }

        foreach (var (braces, line) in template.Doubtful.Where(_ => _doubts++ < MostDoubts))
        {
            log.Notice($"{placeOf(line)}: {Wording.Shorten(braces)} is not filled in, and reaches the program as text. A placeholder is a formula of variables and derived values, as in {{{{2 * x,12:F4}}}}.");
        }

        Found.AddRange(template.Placeholders);
        return template.Placeholders;
    }
}
