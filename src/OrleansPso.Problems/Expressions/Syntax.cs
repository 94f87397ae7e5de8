namespace OrleansPso.Problems.Expressions;

/// <summary>A node of a parsed expression.</summary>
internal abstract record Syntax
{
    public virtual IEnumerable<Syntax> Children => [];

    /// <summary>This node and all below it.</summary>
    public IEnumerable<Syntax> Descendants()
    {
        for (var left = new Stack<Syntax>([this]); left.TryPop(out var node);)
        {
            yield return node;
            node.Children.Reverse().ToList().ForEach(left.Push);
        }
    }

    /// <summary>Whether it is made of data, and no variable or output changes it.</summary>
    public bool IsObserved() => Descendants().OfType<Column>().Any() && !Descendants().OfType<Name>().Any();

    /// <summary>The same with other children, as many as it has.</summary>
    public Syntax With(IReadOnlyList<Syntax> children) => this switch
    {
        List => new List(children),
        Call call => new Call(call.Function, children),
        Chain chain => new Chain(children, chain.Operators),
        Element => new Element(children[0], children[1]),
        Slice slice => new Slice(children[0], slice.From is null ? null : children[1], slice.To is null ? null : children[^1]),
        _ => this,
    };

    /// <summary>A column of <c>[data]</c>, in place of its name.</summary>
    /// <param name="Label">That name.</param>
    /// <param name="Values">With <see cref="Undefined.Missing"/> for its gaps.</param>
    /// <param name="HoldsDates">Whether they are days since 1970.</param>
    /// <param name="Axis">Its table's first column, against which to draw it.</param>
    internal sealed record Column(string Label, double[] Values, bool HoldsDates, Column? Axis) : Syntax;

    internal sealed record Number(double Value) : Syntax;

    internal sealed record Text(string Value) : Syntax;

    internal sealed record Name(string Value) : Syntax;

    /// <summary><c>[1, 2, 3]</c></summary>
    internal sealed record List(IReadOnlyList<Syntax> Items) : Syntax
    {
        public override IEnumerable<Syntax> Children => Items;
    }

    /// <summary>A function by name. Signs, <c>not</c> and <c>?:</c> are read as calls too.</summary>
    internal sealed record Call(string Function, IReadOnlyList<Syntax> Arguments) : Syntax
    {
        public override IEnumerable<Syntax> Children => Arguments;
    }

    /// <summary><c>a + b - c</c>, kept flat so that a sum of many terms is not a deep tree.</summary>
    internal sealed record Chain(IReadOnlyList<Syntax> Operands, IReadOnlyList<string> Operators) : Syntax
    {
        public override IEnumerable<Syntax> Children => Operands;

        public bool IsComparison => Operators[0] is "<" or "<=" or ">" or ">=" or "==" or "!=";
    }

    /// <summary><c>w[i]</c></summary>
    internal sealed record Element(Syntax Array, Syntax Index) : Syntax
    {
        public override IEnumerable<Syntax> Children => [Array, Index];
    }

    /// <summary><c>w[from:to]</c></summary>
    internal sealed record Slice(Syntax Array, Syntax? From, Syntax? To) : Syntax
    {
        public override IEnumerable<Syntax> Children => new[] { Array, From, To }.OfType<Syntax>();
    }
}
