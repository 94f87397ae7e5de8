namespace OrleansPso.Problems.Expressions;

/// <summary>A node of a parsed expression.</summary>
internal abstract record Syntax
{
    public virtual IEnumerable<Syntax> Children => [];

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
