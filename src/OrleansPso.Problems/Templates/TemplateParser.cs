using System.Text.RegularExpressions;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Templates;

/// <summary>Finds the placeholders in a text. Braces that are not ours, as in C or Jinja, stay text.</summary>
/// <param name="variables">What placeholders may name.</param>
/// <param name="definitions">The same, for those that are formulas.</param>
/// <param name="namesOnly">For a run of release 1, which must go on giving its program the same text: no formulas and no widths.</param>
internal sealed partial class TemplateParser(VariableTable variables, Definitions definitions, bool namesOnly)
{
    /// <param name="text">A file, an argument or the value of an environment variable.</param>
    /// <param name="placeOf">Where a line of it is written.</param>
    /// <exception cref="ProblemException">A placeholder is ours, and could never be filled in.</exception>
    public Template Parse(string text, Func<int, Place> placeOf)
    {
        var (literals, placeholders, doubtful) = (new List<string>(), new List<Placeholder>(), new List<(string, int)>());
        var (start, counted, line) = (0, 0, 1);
        foreach (Match braces in Braces().Matches(text))
        {
            (line, counted) = (line + text.AsSpan(counted..braces.Index).Count('\n'), braces.Index);
            var inner = braces.Groups[1].Value.Trim();
            if (placeOf(line).Check(() => Read(inner, line), $"{{{{{Wording.Shorten(inner)}}}}}: ") is { } placeholder)
            {
                literals.Add(text[start..braces.Index]);
                placeholders.Add(placeholder);
                start = braces.Index + braces.Length;
            }
            else if (doubtful.Count < Wording.MostSuggestions && MentionsOurs(inner))
            {
                doubtful.Add((braces.Value, line));
            }
        }

        return new([.. literals, text[start..]], placeholders, doubtful);
    }

    /// <summary>A text that has passed the checks of reading.</summary>
    public Template Parse(string text) => Parse(text, _ => default);

    /// <summary>Whether a text that is not a template has what would be a placeholder in one.</summary>
    public bool WouldFill(string text) => Braces().Matches(text).Any(braces => Named().Match(braces.Groups[1].Value.Trim()) is { Success: true } named
        && (variables.Find(named.Groups["name"].Value) is not null || definitions.DerivedNames.Contains(named.Groups["name"].Value)));

    private static string? Optional(Group group) => group.Success ? group.Value.Trim() : null;

    private static Expression? TryParse(string text)
    {
        try
        {
            return Expression.Parse(text);
        }
        catch (ExpressionException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"\{\{([^{}\r\n]{1,2000})\}\}")]
    private static partial Regex Braces();

    // With a space after its comma and no format, it is more likely an array in C.
    [GeneratedRegex(@"\A(?<name>[\p{L}_]\w*)(\[[ \t]*(?<index>-?[0-9]+)[ \t]*\])?[ \t]*(,(?<width>-?[0-9]+| +-?[0-9]+(?= *:)) *)?(:(?<format>.+))?\z")]
    private static partial Regex Named();

    [GeneratedRegex(@"\A(?<formula>.*?)(,(?<width>-?[0-9]+| +-?[0-9]+(?= *:)) *)?(:(?<format>[^:\[\]()]+))?\z")]
    private static partial Regex WithFormat();

    [GeneratedRegex(@"[\p{L}_]\w*")]
    private static partial Regex Word();

    /// <summary>Null if the braces are not ours.</summary>
    private Placeholder? Read(string inner, int line)
    {
        if (Named().Match(inner) is not { Success: true, Groups: var parts } || (namesOnly && parts["width"].Success))
        {
            return namesOnly ? null : ReadFormula(inner, line);
        }

        var name = parts["name"].Value + (parts["index"].Success ? $"[{parts["index"].Value}]" : "");
        if (variables.Locate(name) is var (offset, length))
        {
            var placeholder = new VariablePlaceholder(inner, line, FieldFormat.Parse(Optional(parts["width"]), Optional(parts["format"])), variables.VariableAt(offset), offset, length);
            placeholder.Check();
            return placeholder;
        }

        var isFormula = definitions.Defines(parts["name"].Value) || (variables.Find(parts["name"].Value) is { IsArray: true } && parts["index"].Value.StartsWith('-'));
        return isFormula ? Compile(inner, line, Expression.Parse(name), FieldFormat.Parse(Optional(parts["width"]), Optional(parts["format"])))
            : parts["width"].Success && !parts["format"].Success ? null
            : throw new FormatException(variables.DescribeUnknown(name));
    }

    /// <summary>A colon may also belong to the formula, as in <c>a ? 1 : 2</c>, so the whole is tried first.</summary>
    private FormulaPlaceholder? ReadFormula(string inner, int line)
    {
        var (whole, parts) = (TryParse(inner), WithFormat().Match(inner).Groups);
        if ((whole ?? TryParse(parts["formula"].Value)) is not { } expression || !expression.Names.Any(IsOurs) || !expression.Names.All(name => IsOurs(name) || MathFunctions.Constant(name) is not null))
        {
            return null;
        }

        return Compile(inner, line, expression, whole is null ? FieldFormat.Parse(Optional(parts["width"]), Optional(parts["format"])) : FieldFormat.Plain);
    }

    private FormulaPlaceholder Compile(string inner, int line, Expression written, FieldFormat format)
    {
        var expression = definitions.Expand(written);
        if (expression.Names.Except(written.Names).FirstOrDefault(name => !IsOurs(name) && MathFunctions.Constant(name) is null) is { } output)
        {
            throw new FormatException($"it depends on the output {Wording.Quote(output)}, which is known only after the program has run");
        }

        return new(inner, line, format, Formula.OfAnyShape(expression, variables, FieldValues.OwnNames), variables);
    }

    private bool IsOurs(string name) => variables.Find(name) is not null || name.StartsWith(FieldValues.Prefix, StringComparison.Ordinal) || definitions.Defines(name);

    /// <summary>Or nearly does, as a misspelling would.</summary>
    private bool MentionsOurs(string inner)
    {
        var names = variables.Select(variable => variable.Name).Concat(definitions.DerivedNames);
        return Word().Matches(inner).Take(Wording.MostSuggestions).Any(word => names.Contains(word.Value) || (word.Length > 3 && Wording.Nearest(word.Value, names.Where(name => Math.Abs(name.Length - word.Length) < 2)) is not null));
    }
}
