using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>What reading a problem had to decide or found doubtful.</summary>
internal sealed class ReadingLog
{
    private readonly List<string> _notices = [];
    private readonly List<string> _pins = [];
    private readonly HashSet<string> _outputsLookedAt = [];

    /// <summary>Sentences for the user.</summary>
    public IReadOnlyList<string> Notices => [.. _notices.Distinct()];

    /// <summary>Overrides that make every later reading decide the same.</summary>
    public IReadOnlyList<string> Pins => _pins;

    public void Notice(FormattableString text) => _notices.Add(FormattableString.Invariant(text));

    public void Pin(FormattableString assignment) => _pins.Add(FormattableString.Invariant(assignment));

    /// <summary>Where only the program knows its outputs, a misspelled variable passes for one until the first evaluation.</summary>
    public void NoteLikelyTypos(TomlValue setting, Formula formula, VariableTable variables, IReadOnlyCollection<string>? outputs)
    {
        foreach (var name in outputs is null ? formula.OutputNames.Where(name => name.Length > 2) : [])
        {
            if (_outputsLookedAt.Count < Wording.MostSuggestions && _outputsLookedAt.Add(name)
                && Wording.Nearest(name, variables.Select(variable => variable.Name)) is { } nearest)
            {
                Notice($"{setting.Place}: {Wording.Quote(name)} is taken for an output of the objective, not for the variable {Wording.Quote(nearest)}.");
            }
        }
    }
}
