using System.Buffers;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Expressions;

/// <summary>A compiled piece of an expression: a function from a point to one number or to a fixed count of them.</summary>
internal sealed record Term
{
    private Term(NumberCode? number, ArrayCode fill, int? length) => (Number, Fill, Length) = (number!, fill, length);

    public delegate double NumberCode(ReadOnlySpan<double> point);

    public delegate void ArrayCode(ReadOnlySpan<double> point, Span<double> into);

    /// <summary>Computes a term that is not an array.</summary>
    public NumberCode Number { get; }

    /// <summary>Writes the elements of an array, or repeats a single number.</summary>
    public ArrayCode Fill { get; }

    /// <summary>Null for a single number.</summary>
    public int? Length { get; }

    /// <summary>The value, if it is a single number that no point changes.</summary>
    public double? Constant { get; private init; }

    /// <summary>Where in the point it lies, if it is a variable or a part of one.</summary>
    public int? Offset { get; private init; }

    /// <summary>If set, the term gives indexes into these, some of which are text.</summary>
    public IReadOnlyList<Choice>? Choices { get; init; }

    public static Term Of(double value) => Of(_ => value) with { Constant = value };

    public static Term Of(string text) => Of(0) with { Choices = [Choice.Of(text)] };

    public static Term Of(NumberCode code) => new(code, (point, into) => into.Fill(code(point)), null);

    public static Term Of(int length, ArrayCode code) => new(null, code, length);

    public static Term Of(double[] values) => Of(values.Length, (_, into) => values.CopyTo(into));

    public static Term At(int offset) => Of(point => point[offset]) with { Offset = offset };

    public static Term At(int offset, int length) => Of(length, (point, into) => point.Slice(offset, length).CopyTo(into)) with { Offset = offset };

    /// <summary>The common length of terms that are combined element by element.</summary>
    public static int? LengthOf(IEnumerable<Term> terms) => terms.Select(term => term.Length).OfType<int>().Distinct().ToArray() switch
    {
        [] => null,
        [var length] => length,
        var lengths => throw new ExpressionException($"arrays of {lengths[0]} and of {lengths[1]} elements can't be combined"),
    };

    /// <summary>Applies a function to the number, or to each element.</summary>
    public Term Map(Func<double, double> function)
    {
        var (number, fill) = (Number, Fill);
        if (Length is not { } length)
        {
            return Constant is { } constant ? Of(function(constant)) : Of(point => function(number(point)));
        }

        return Of(length, (point, into) =>
        {
            fill(point, into);
            foreach (ref var element in into)
            {
                element = double.IsNaN(element) ? element : function(element);
            }
        });
    }

    /// <summary>Computes the elements into a borrowed buffer, so that an evaluation allocates nothing.</summary>
    public Elements Compute(ReadOnlySpan<double> point, int length)
    {
        var elements = new Elements(length);
        Fill(point, elements.Span);
        return elements;
    }

    internal readonly ref struct Elements(int length)
    {
        private readonly double[] _buffer = ArrayPool<double>.Shared.Rent(length);

        public Span<double> Span => _buffer.AsSpan(0, length);

        public void Dispose() => ArrayPool<double>.Shared.Return(_buffer);
    }
}
