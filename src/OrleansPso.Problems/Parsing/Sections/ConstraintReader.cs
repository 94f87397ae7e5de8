using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[constraints]</c>.</summary>
internal sealed class ConstraintReader(FormulaReader formulas, ReadingLog log)
{
    public ConstraintSet Read(Section? section) => new([.. section?.Entries.SelectMany(entry => Read(entry.Key, entry.Value)) ?? []]);

    private List<ProblemConstraint> Read(string name, TomlValue setting)
    {
        var table = setting.Value is Section ? setting.AsSection(ProblemKeys.Constraint) : null;
        var text = table?.Require("expression") ?? setting;
        var tolerance = table?["tolerance"];
        if (tolerance?.AsNumber() < 0)
        {
            throw tolerance.Expected("0 or more");
        }

        var expression = formulas.Parse(text);
        if (expression.Root is not Syntax.Chain { IsComparison: true } chain)
        {
            throw text.Expected("a comparison with <=, >= or ==, such as \"x + y <= 3\"");
        }

        var constraints = text.Check(() =>
            chain.Operators
                .Select((symbol, i) => Compare(name, chain.Operands[i], symbol, chain.Operands[i + 1], tolerance) with { Label = chain.Operators.Count > 1 ? $"{name}[{i}]" : name })
                .ToList());
        foreach (var constraint in constraints)
        {
            formulas.Review(text, constraint.Residual);
            if (constraint.IsEquality && tolerance is null)
            {
                var small = constraint.Size is null ? "" : ", or that share of its terms where they are below 0.01";
                log.Notice($"The equality {Wording.Quote(name)} counts as met within {constraint.Tolerance:0.#e0}{small}; set its tolerance to change that.");
            }
        }

        if (expression.Names.FirstOrDefault(used => formulas.Variables.Find(used)?.Variable.Condition is not null) is { } conditional)
        {
            log.Notice($"The constraint {Wording.Quote(name)} must hold also while {Wording.Quote(conditional)} is inactive, which then has its lowest value.");
        }

        return constraints;
    }

    private ProblemConstraint Compare(string name, Syntax left, string symbol, Syntax right, TomlValue? tolerance)
    {
        Syntax difference = symbol switch
        {
            "==" when left is Syntax.Text || right is Syntax.Text => new Syntax.Chain([left, right], ["!="]),
            "<=" or "==" => new Syntax.Chain([left, right], ["-"]),
            ">=" => new Syntax.Chain([right, left], ["-"]),
            "!=" => throw new ExpressionException("a constraint compares with <=, >= or ==; for a != b, write (a != b) == true"),
            _ => throw new ExpressionException($"a constraint compares with <=, >= or ==; write {symbol}= instead of {symbol}, with a margin if you need one"),
        };

        // Between arrays, the element that misses by most stands for all.
        var (isEquality, variables, outputs) = (symbol == "==", formulas.Variables, formulas.Outputs);
        var residual = new Formula(new Expression(difference), variables, outputs, isEquality ? Math.MaxMagnitude : Math.Max);
        var constraint = new ProblemConstraint(name, residual, isEquality, tolerance?.AsNumber() ?? 0)
        {
            Sides = difference is Syntax.Chain { IsComparison: true } ? null : (Formula.OfAnyShape(new(left), variables, outputs), Formula.OfAnyShape(new(right), variables, outputs)),
            Symbol = symbol,
        };
        return isEquality && tolerance is null ? DefaultTolerance.Apply(constraint, left, right, variables, outputs) : constraint;
    }
}
