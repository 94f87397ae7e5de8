using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;
using Parlot;
using Parlot.Fluent;

namespace OrleansPso.Problems.Expressions;

/// <summary>The syntax of expressions, from the tightest binding to the loosest.</summary>
internal static class ExpressionGrammar
{
    private static readonly Parser<Syntax> Whole = Build();

    public static Syntax Parse(string text)
    {
        // Each level of brackets passes through both deferred parsers.
        var context = new ParseContext(new Scanner(text), maxRecursionDepth: 2 * (ProblemLimits.Nesting + 1));
        var result = default(ParseResult<Syntax>);
        try
        {
            var parsed = Whole.Parse(context, ref result);
            var rest = text[context.Scanner.Cursor.Offset..];
            return parsed && string.IsNullOrWhiteSpace(rest) ? result.Value : throw Unexpected(rest.Trim());
        }
        catch (ParseException error) when (error.Message.StartsWith("expected", StringComparison.Ordinal))
        {
            var rest = text[Math.Min(error.Position.Offset, text.Length)..].Trim();
            throw new ExpressionException($"{error.Message} {(rest.Length == 0 ? "at the end" : $"at {Wording.Quote(rest)}")}");
        }
        catch (ParseException)
        {
            throw TooDeep();
        }
    }

    public static ExpressionException TooDeep() => new($"it is nested more than {ProblemLimits.Nesting} deep, which is the limit");

    private static bool StartsName(char c) => char.IsLetter(c) || c == '_';

    private static bool ContinuesName(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';

    private static Parser<Syntax> Build()
    {
        var expression = Deferred<Syntax>();
        var signed = Deferred<Syntax>();
        var name = Terms.Identifier(StartsName, ContinuesName).Then(span => span.ToString());
        var items = Separated(Terms.Char(','), expression).Else([]).AndSkip(Terms.Char(',').Else(','));

        var atom = OneOf(
            Terms.Number<double>(NumberOptions.AllowDecimalSeparator | NumberOptions.AllowExponent).Then<Syntax>(value => new Syntax.Number(value)),
            Terms.String().Then<Syntax>(span => new Syntax.Text(span.ToString())),
            name.And(Terms.Char('(').SkipAnd(items).AndSkip(Closing(')')).Else((IReadOnlyList<Syntax>)null!))
                .Then<Syntax>(parts => parts.Item2 is null ? new Syntax.Name(parts.Item1) : new Syntax.Call(parts.Item1, parts.Item2)),
            Terms.Char('(').SkipAnd(Required(expression)).AndSkip(Closing(')')),
            Terms.Char('[').SkipAnd(items).AndSkip(Closing(']')).Then<Syntax>(list => new Syntax.List(list)));

        var bound = expression.Else((Syntax)null!);
        var subscript = Terms.Char('[').SkipAnd(bound).And(Terms.Text(":").Else("")).And(bound).AndSkip(Closing(']'));
        var indexed = atom.And(ZeroOrMany(subscript)).Then(parts => Subscript(parts.Item1, parts.Item2));

        // The exponent is itself a signed power: that makes -x^2 mean -(x^2), and a^b^c mean a^(b^c).
        var power = indexed.And(Symbol("^", "**").SkipAnd(Required(signed)).Else((Syntax)null!))
            .Then(parts => parts.Item2 is null ? parts.Item1 : new Syntax.Chain([parts.Item1, parts.Item2], ["^"]));
        signed.Parser = Prefix(Symbol("-", "+", "!"), power);

        var sum = Chain(Chain(signed, Symbol("*", "/", "%")), Symbol("+", "-"));
        var negation = Prefix(Word("not", "!"), Chain(sum, Symbol("<=", ">=", "==", "!=", "<", ">")));
        var either = Chain(Chain(negation, Symbol("&&").Or(Word("and", "&&"))), Symbol("||").Or(Word("or", "||")));
        var branches = Terms.Char('?').SkipAnd(Required(expression)).AndSkip(Closing(':')).And(Required(expression));
        expression.Parser = either.And(branches.Else((null!, null!)))
            .Then(parts => parts.Item2 is (not null, not null) and var (yes, no) ? new Syntax.Call("if", [parts.Item1, yes, no]) : parts.Item1);
        return expression;

        Parser<string> Word(string word, string symbol) => name.When((_, found) => found == word).Then(_ => symbol);
    }

    private static Parser<string> Symbol(params string[] symbols) => OneOf([.. symbols.Select(symbol => Terms.Text(symbol))]);

    private static Parser<char> Closing(char symbol) => Terms.Char(symbol).ElseError($"expected '{symbol}'");

    private static Parser<Syntax> Required(Parser<Syntax> operand) => operand.ElseError("expected a number, a name or '('");

    private static Parser<Syntax> Chain(Parser<Syntax> operand, Parser<string> symbol) =>
        operand.And(ZeroOrMany(symbol.And(Required(operand)))).Then(parts => parts.Item2.Count == 0
            ? parts.Item1
            : new Syntax.Chain([parts.Item1, .. parts.Item2.Select(next => next.Item2)], [.. parts.Item2.Select(next => next.Item1)]));

    private static Parser<Syntax> Prefix(Parser<string> symbol, Parser<Syntax> operand) =>
        ZeroOrMany(symbol).And(operand).Then(parts =>
            Shallow(parts.Item1).Reverse().Aggregate(parts.Item2, (inner, sign) => new Syntax.Call(sign, [inner])));

    private static Syntax Subscript(Syntax array, IReadOnlyList<(Syntax From, string Colon, Syntax To)> subscripts) =>
        Shallow(subscripts).Aggregate(array, (inner, subscript) => subscript switch
        {
            (_, ":", _) => new Syntax.Slice(inner, subscript.From, subscript.To),
            ({ } index, _, null) => new Syntax.Element(inner, index),
            _ => throw new ExpressionException("expected one index between '[' and ']'"),
        });

    // Runs of signs and subscripts are read in a loop, but become a tree as deep as they are long.
    private static IReadOnlyList<T> Shallow<T>(IReadOnlyList<T> run) =>
        run.Count <= ProblemLimits.Nesting ? run : throw TooDeep();

    private static ExpressionException Unexpected(string rest) => new(rest switch
    {
        "" => "it is empty",
        ['=', ..] => $"unexpected {Wording.Quote(rest)}; comparisons are written <=, >= and ==",
        [',', ..] => $"unexpected {Wording.Quote(rest)}; decimals are written with a point",
        [var first, ..] when StartsName(first) || first == '(' => $"unexpected {Wording.Quote(rest)}; is an operator such as * missing?",
        _ => $"unexpected {Wording.Quote(rest)}",
    });
}
