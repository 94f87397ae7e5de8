using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads the formulas that may use outputs, and warns of those that likely mean something else than they say.</summary>
/// <param name="variables">The problem's.</param>
/// <param name="definitions">Its derived values and data.</param>
/// <param name="outputs">The outputs that exist, or null where only the program knows them.</param>
/// <param name="log">For the warnings.</param>
internal sealed class FormulaReader(VariableTable variables, Definitions definitions, IReadOnlyList<KnownOutput>? outputs, ReadingLog log)
{
    private readonly HashSet<string> _used = [];
    private readonly HashSet<string> _warnedOf = [];

    public VariableTable Variables => variables;

    public IReadOnlyList<KnownOutput>? Outputs => outputs;

    /// <summary>The outputs that the formulas so far have named.</summary>
    public IReadOnlySet<string> UsedOutputs => _used;

    public Expression Parse(TomlValue setting) => setting.Check(() => definitions.Parse(setting.AsText()));

    public Formula ReadNumber(TomlValue setting) => Review(setting, setting.Check(() => Parse(setting).Compile(variables, outputs)));

    public Formula ReadAnyShape(TomlValue setting) => Review(setting, setting.Check(() => Formula.OfAnyShape(Parse(setting), variables, outputs)));

    /// <summary>A single number goes with every element of an array, so the last match of a pattern would be compared with all the data.</summary>
    public Formula ReadResiduals(TomlValue setting)
    {
        var formula = ReadAnyShape(setting);
        if (formula.Root is not Syntax.List && formula.Root.Descendants().OfType<Syntax.Column>().Any() && formula.OutputNames.All(IsLastMatch))
        {
            WarnOfLastMatch(setting, formula.OutputNames.Count > 0 ? formula.OutputNames[0] : null, "it is compared with a whole column");
        }

        return formula;
    }

    public Formula Review(TomlValue setting, Formula formula)
    {
        // Where only the program knows its outputs, a misspelled name passes for one until the first evaluation.
        foreach (var name in formula.OutputNames.Where(_used.Add).Where(name => outputs is null && name.Length > 2 && _used.Count <= Wording.MostSuggestions))
        {
            if (Wording.Nearest(name, variables.Select(variable => variable.Name).Concat(definitions.DerivedNames)) is { } nearest)
            {
                var what = variables.Find(nearest) is null ? "derived value" : "variable";
                log.Notice($"{setting.Place}: {Wording.Quote(name)} is taken for an output of the objective, not for the {what} {Wording.Quote(nearest)}.");
            }
        }

        foreach (var call in formula.OutputNames.Any(IsLastMatch) ? formula.Root.Descendants().OfType<Syntax.Call>().Where(MathFunctions.IsReduction) : [])
        {
            var name = call.Descendants().OfType<Syntax.Name>().Select(part => part.Value).FirstOrDefault(IsLastMatch);
            WarnOfLastMatch(setting, MayBeArray(call.Arguments[0]) ? null : name, $"{call.Function} sees only that one number");
        }

        return formula;
    }

    private bool IsLastMatch(string name) => outputs?.Contains(new(name, OutputShape.LastMatch)) == true;

    private bool MayBeArray(Syntax node) => node switch
    {
        Syntax.List or Syntax.Column => true,
        Syntax.Name { Value: var name } => variables.Find(name)?.IsArray ?? outputs!.Any(output => output.IsSeries && output.Provides(name)),
        Syntax.Element element => MayBeArray(element.Index),
        _ => node.Children.Any(MayBeArray),
    };

    private void WarnOfLastMatch(TomlValue setting, string? name, string consequence)
    {
        if (name is not null && _warnedOf.Add(name))
        {
            log.Notice($"{setting.Place}: warning: the output {Wording.Quote(name)} is only the last match of its pattern, and {consequence}. To get every match, give it all = true.");
        }
    }
}
