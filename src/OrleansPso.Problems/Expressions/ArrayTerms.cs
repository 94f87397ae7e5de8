using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Expressions;

/// <summary>Builds arrays, takes them apart and reduces them to a number. A negative index counts from the end.</summary>
internal static class ArrayTerms
{
    public static Term Join(Term[] parts)
    {
        if (parts is [{ Length: not null } array])
        {
            return array;
        }

        var total = parts.Sum(part => (long)(part.Length ?? 1));
        if (total > ProblemLimits.ArrayLength)
        {
            throw new ExpressionException($"an array has {Wording.Count(total)} elements, and the limit is {Wording.Count(ProblemLimits.ArrayLength)}");
        }

        return Term.Of((int)total, (point, into) =>
        {
            foreach (var part in parts)
            {
                part.Fill(point, into[..(part.Length ?? 1)]);
                into = into[(part.Length ?? 1)..];
            }
        });
    }

    public static Term Element(Term array, Term index, string name)
    {
        var length = LengthOf(array, name);
        if (index.Constant is { } constant)
        {
            var place = Place(constant, length)
                ?? throw new ExpressionException($"{name} has no element {Wording.Number(constant)}: its indexes are 0 to {length - 1}");
            if (array.Offset is { } offset)
            {
                return Term.At(offset + place);
            }
        }

        if (index.Length is not { } count)
        {
            return Term.Of(point =>
            {
                using var elements = array.Compute(point, length);
                return Pick(elements.Span, index.Number(point));
            });
        }

        return Term.Of(count, (point, into) =>
        {
            using var elements = array.Compute(point, length);
            index.Fill(point, into);
            foreach (ref var element in into)
            {
                element = Pick(elements.Span, element);
            }
        });
    }

    public static Term Slice(Term array, Term? from, Term? to, string name)
    {
        var length = LengthOf(array, name);
        var start = Edge(from, 0);
        var count = Edge(to, length) - start;
        if (count <= 0)
        {
            throw new ExpressionException($"the slice of {name} is empty");
        }

        return array.Offset is { } offset ? Term.At(offset + start, count) : Term.Of(count, (point, into) =>
        {
            using var elements = array.Compute(point, length);
            elements.Span.Slice(start, count).CopyTo(into);
        });

        int Edge(Term? edge, int absent) => edge is null ? absent
            : edge.Constant == length ? length
            : Place(edge.Constant ?? double.NaN, length) ?? throw new ExpressionException($"a slice of {name} takes fixed whole numbers from {-length} to {length}");
    }

    /// <summary>Passes over missing observations.</summary>
    public static Term Reduce(Term array, Func<double, double, double> function) => array.Length switch
    {
        null => array,
        0 => Term.Of(double.NaN),
        int length => Term.Of(point =>
        {
            using var elements = array.Compute(point, length);
            var result = elements.Span[0];
            foreach (var element in elements.Span[1..])
            {
                result = Undefined.IsMissing(element) ? result : Undefined.IsMissing(result) ? element : function(result, element);
            }

            return result;
        }),
    };

    private static int LengthOf(Term array, string name) => array.Length ?? throw new ExpressionException($"{name} is not an array");

    private static double Pick(ReadOnlySpan<double> elements, double index) => Place(index, elements.Length) is { } place ? elements[place] : double.NaN;

    private static int? Place(double index, int length) =>
        double.IsInteger(index) && index >= -length && index < length ? (int)(index < 0 ? index + length : index) : null;
}
