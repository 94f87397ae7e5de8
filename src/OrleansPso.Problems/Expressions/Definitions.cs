using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Expressions;

/// <summary>
/// The names that a problem defines in <c>[derived]</c> and <c>[data]</c>. An expression gets what each stands for in its place,
/// so that it depends on just the variables and outputs that those do. Not thread-safe until every derived name has been used once.
/// </summary>
/// <param name="derived">Each formula as it is written.</param>
/// <param name="findColumn">The column that a name such as <c>obs.time</c> stands for; null if it begins with no table's name.</param>
internal sealed class Definitions(IReadOnlyDictionary<string, Expression> derived, Func<string, Syntax.Column?> findColumn)
{
    // Null while it is being expanded.
    private readonly Dictionary<string, (Syntax Node, long Parts)?> _expanded = [];
    private long _parts;

    public IEnumerable<string> DerivedNames => derived.Keys;

    public bool Defines(string name) => derived.ContainsKey(name) || findColumn(name) is not null;

    /// <inheritdoc cref="Expression.Parse"/>
    public Expression Parse(string text) => Expand(Expression.Parse(text));

    public Expression Expand(Expression expression) => expression.Names.Any(Defines) ? new(Limited(Expand(expression.Root, depth: 0)).Node) : expression;

    private static (Syntax Node, long Parts) Limited((Syntax Node, long Parts) expanded) => expanded.Parts <= ProblemLimits.ExpandedParts
        ? expanded
        : throw new ExpressionException($"with each derived value written out where it is used, the formulas pass the limit of {Wording.Count(ProblemLimits.ExpandedParts)} parts");

    private (Syntax Node, long Parts) Expand(Syntax node, int depth)
    {
        Expression.CheckDepth(depth);
        if (node is Syntax.Name { Value: var name })
        {
            return derived.ContainsKey(name) ? Derived(name, depth) : (findColumn(name) ?? node, 1);
        }

        var children = node.Children.Select(child => Expand(child, depth + 1)).ToList();
        return (node.With(children.ConvertAll(child => child.Node)), 1 + children.Sum(child => child.Parts));
    }

    private (Syntax Node, long Parts) Derived(string name, int depth)
    {
        if (_expanded.TryAdd(name, null))
        {
            var expanded = Expand(derived[name].Root, depth + 1);
            _expanded[name] = expanded;
            Limited((expanded.Node, _parts += expanded.Parts));
        }

        return _expanded[name] ?? throw new ExpressionException($"the derived value {Wording.Quote(name)} depends on itself");
    }
}
