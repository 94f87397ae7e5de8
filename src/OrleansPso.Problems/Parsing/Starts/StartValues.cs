using OrleansPso.Core.Space;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>What start points have in common, whether they are written in the problem file or in a CSV file.</summary>
internal static class StartValues
{
    // A spreadsheet translates true and false into its own language when it saves.
    private static readonly string[] TrueWords = ["true", "yes", "wahr", "verdadero", "vrai", "vero", "verdadeiro", "waar"];
    private static readonly string[] FalseWords = ["false", "no", "falsch", "falso", "faux", "onwaar"];

    public static bool IsTrue(string cell) => cell.Trim() == "1" || TrueWords.Contains(cell.Trim(), StringComparer.OrdinalIgnoreCase);

    public static double[] Undecided(VariableTable variables) => [.. variables.Columns.Select(_ => double.NaN)];

    /// <exception cref="ArgumentException">The variable can't take its values in the point.</exception>
    public static double[] Checked(ProblemVariable variable, double[] point)
    {
        variable.Variable.CheckStart(point.AsSpan(variable.Offset, variable.Length));
        return point;
    }

    /// <summary>The setting that gives a problem exactly these start points.</summary>
    public static string ToOverride(VariableTable variables, IEnumerable<double[]> points)
    {
        return $"start=[{string.Join(',', points.Select(ToToml))}]";

        string ToToml(double[] point) => $"{{{string.Join(',', variables.Select(variable => $"{Overrides.Quote(variable.Name)}=[{string.Join(',', Values(variable, point))}]"))}}}";

        static IEnumerable<string> Values(ProblemVariable variable, double[] point) => point.Skip(variable.Offset).Take(variable.Length).Select(value =>
            double.IsNaN(value) ? "nan"
            : variable.Choices?[(int)value] is { IsText: true } choice ? Overrides.Quote(choice.Text)
            : variable.Format(value));
    }

    /// <summary>The choice that is written so; else the only one that differs in letter case or is the same number.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static int IndexOfChoice(ProblemVariable variable, string text, Func<double> asNumber)
    {
        var choices = variable.Choices!;
        var word = text.Trim();
        return Only(choice => choice.Text == text)
            ?? Only(choice => string.Equals(choice.Text.Trim(), word, StringComparison.OrdinalIgnoreCase))
            ?? Only(choice => choice.IsBoolean && (choice == Choice.True ? TrueWords : FalseWords).Contains(word, StringComparer.OrdinalIgnoreCase))
            ?? (choices.Any(choice => !choice.IsText) && asNumber() is var number ? Only(choice => choice.Number == number) : null)
            ?? throw new ArgumentException(
                $"{Wording.Quote(text)} is not a choice of {Wording.Quote(variable.Name)}{Wording.Suggest(word, choices.Select(choice => choice.Text))}");

        int? Only(Func<Choice, bool> matches) => choices.Index().Where(entry => matches(entry.Item)).Take(2).ToArray() is [var only] ? only.Index : null;
    }
}
