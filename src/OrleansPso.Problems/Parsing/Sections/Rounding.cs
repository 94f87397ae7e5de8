using System.Text.RegularExpressions;
using OrleansPso.Core.Space;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Templates;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>
/// Where every placeholder of a real rounds it, the program never sees its other digits. The variable is then searched, cached and
/// reported with the digits that it does see, and <c>variables.json</c> and stdin get the same.
/// </summary>
internal static partial class Rounding
{
    // As a share of the range. Finer rounding is of no interest to the user.
    private const double Noticeable = 1e-9;

    public static VariableTable Apply(VariableTable variables, IReadOnlyList<Placeholder> placeholders, ObjectiveSpec spec, IFileSource files, ReadingLog log)
    {
        var formats = placeholders
            .SelectMany(placeholder => placeholder.Columns.Select(column => (column, placeholder is VariablePlaceholder ? placeholder.Format : FieldFormat.Plain)))
            .Distinct().ToLookup(use => use.column, use => use.Item2);
        var (known, noticed) = (new Dictionary<(Scale, FieldFormat), RoundedScale?>(), new List<string>());
        var rounded = variables.Select(variable => variable.Variable.Kind is VariableKind.Real or VariableKind.Log ? Rounded(variable) : variable).ToList();
        if (!known.Values.Any(scale => scale is not null))
        {
            return variables;
        }

        var reader = ReaderOfAllDigits(variables, spec, files);
        if (noticed.Count > 0)
        {
            log.Notice(reader is null
                ? (FormattableString)$"Every placeholder rounds the value of {Wording.List(noticed.Distinct())}, so only the rounded values are searched and reported. variables.json and stdin get them too."
                : $"Every placeholder rounds the value of {Wording.List(noticed.Distinct())}, but {reader} may read all digits from variables.json or stdin, so all are searched. If it doesn't, give each a step.");
        }

        return reader is null ? new(rounded) : variables;

        ProblemVariable Rounded(ProblemVariable variable)
        {
            Scale[] scales = [.. Enumerable.Range(variable.Offset, variable.Length).Select(column => ScaleAt(column, variables.Space.VariableAt(column).Scale))];
            return scales.Any(scale => scale is RoundedScale) ? variable with { Variable = variable.Variable.Rescaled(scales) } : variable;
        }

        Scale ScaleAt(int column, Scale exact)
        {
            if (Finest([.. formats[column]], exact) is not { } format)
            {
                return exact;
            }

            var scale = known.TryGetValue((exact, format), out var made) ? made : known[(exact, format)] = RoundedScale.Of(exact, format.Round);
            noticed.AddRange(scale is not null && (scale.Step > 0 || Gap(format, exact, exact.Max) > Noticeable * (exact.Max - exact.Min)) ? [variables.VariableAt(column).Name] : []);
            return scale ?? exact;
        }
    }

    /// <summary>The format that keeps the most digits all over the range. Null if one keeps them all, or none is the finest everywhere.</summary>
    private static FieldFormat? Finest(FieldFormat[] formats, Scale scale) =>
        !formats.All(format => format.Rounds) ? null
        : formats is [var only] ? only
        : Array.Find(formats, format => new[] { scale.Min, (scale.Min + scale.Max) / 2, scale.Max }.All(value => formats.All(other => !(Gap(format, scale, value) > 1.5 * Gap(other, scale, value)))));

    private static double Gap(FieldFormat format, Scale scale, double value) => RoundedScale.Next(format.Round, format.Round(value), scale.Max - scale.Min) - format.Round(value);

    /// <summary>The first of the program's own files or arguments that looks as if it read the variables as JSON. An installed simulator knows nothing of those.</summary>
    private static string? ReaderOfAllDigits(VariableTable variables, ObjectiveSpec spec, IFileSource files)
    {
        var shipped = spec.Files.Concat(spec.Templates).ToHashSet();
        return spec.Steps.Any(step => Reads(string.Join(' ', step))) ? "the command" : files.Files.FirstOrDefault(file => shipped.Contains(file.Path) && IsReader(file))?.Path;

        bool IsReader(ProblemFile file) =>
            file.Content.AsSpan().IndexOf("variables.json"u8) >= 0 || (file.Content.Length <= ProblemLimits.Megabyte && TextDecoder.Decode(file.Content) is var text && !text.Contains('\0') && Reads(text));

        bool Reads(string text) => text.Contains("variables.json", StringComparison.Ordinal)
            || (spec.Stdin is null && (ReadsStdin().IsMatch(text) || JsonKey().Matches(text).Any(key => variables.Find(key.Groups[1].Value) is not null)));
    }

    [GeneratedRegex(@"stdin|\bjq\b|\binput\(\)|\bopen\(0|(^|[;&|])\s*read\s+(-r\s+)?\w+\s*($|;)|\$\(cat\)", RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant)]
    private static partial Regex ReadsStdin();

    // As sed or grep would look for it, and not as a template gives it a value.
    [GeneratedRegex("""
        "(\w+)\\?":(?=\\\(|\(|\[[0-9^-]|//|\\K)
        """)]
    private static partial Regex JsonKey();
}
