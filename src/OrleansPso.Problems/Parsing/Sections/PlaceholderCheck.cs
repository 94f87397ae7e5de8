using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Finds the placeholders that could not be filled in, before anything starts.</summary>
/// <param name="variables">What placeholders may name.</param>
/// <param name="areFilled">False for a process that outlives an evaluation.</param>
internal sealed class PlaceholderCheck(VariableTable variables, bool areFilled)
{
    /// <summary>In braces these are not read as placeholders, and would reach the program unfilled.</summary>
    private readonly string[] _oddNames = [.. variables.Select(variable => variable.Name).Where(name => !name.All(c => char.IsLetterOrDigit(c) || c == '_'))];

    public void CheckFile(ProblemFile file) => Check(TextDecoder.Decode(file.Content), line => new Place(file.Path, line));

    /// <summary>The text of an argument or an environment variable.</summary>
    public string Check(TomlValue setting)
    {
        var text = setting.AsText();
        if (text.Contains('\0'))
        {
            throw setting.Error("no program can be given a NUL character");
        }

        Check(text, _ => setting.Place);
        return text;
    }

    /// <summary>Whether a file that is not listed as a template looks like one.</summary>
    public bool WouldFill(ProblemFile file) =>
        areFilled
        && file.Content.Length <= ProblemLimits.Megabyte
        && Template.Parse(TextDecoder.Decode(file.Content)).Placeholders.Any(placeholder => variables.Locate(placeholder.Name) is not null);

    private void Check(string text, Func<int, Place> placeOf)
    {
        var placeholders = Template.Parse(text).Placeholders;
        foreach (var placeholder in placeholders)
        {
            var (place, prefix) = (placeOf(placeholder.Line), $"{{{{{Wording.Shorten(placeholder.Name)}}}}}: ");
            var (column, _) = variables.Locate(placeholder.Name) ?? throw place.Error(prefix + variables.DescribeUnknown(placeholder.Name));
            place.Check(() => variables.Format(column, variables.VariableAt(column).Variable.Min, placeholder.Format), prefix);
            if (!areFilled)
            {
                throw place.Error(prefix + "this process serves many evaluations, so it can't be started with one's variables");
            }
        }

        foreach (var name in _oddNames)
        {
            if (text.IndexOf("{{" + name, StringComparison.Ordinal) is var at and >= 0 && !placeholders.Any(found => found.Name.Split('[')[0] == name))
            {
                throw placeOf(text.AsSpan(0, at).Count('\n') + 1).Error($"a placeholder can't name {Wording.Quote(name)}; rename it with letters, digits and '_'");
            }
        }
    }
}
