using OrleansPso.Core.Space;
using static System.FormattableString;

namespace OrleansPso;

/// <summary>
/// A quantity that the optimizer may vary. The objective receives every variable as numbers, in the order of declaration.
/// Each factory throws <see cref="ArgumentException"/> for a range that is empty, not finite or too large.
/// </summary>
public sealed class Variable
{
    private Variable[]? _elements;

    private Variable(string name, VariableKind kind, Scale scale, int length = 1, bool isArray = false)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new ArgumentException("A variable needs a name.");
        }

        Name = name;
        Kind = kind;
        Scale = scale;
        Length = length;
        IsArray = isArray;
    }

    /// <summary>The name by which results and messages refer to the variable.</summary>
    public string Name { get; }

    internal VariableKind Kind { get; }

    /// <summary>Where the elements of an array differ, it is that of the first: ask <see cref="ElementAt"/>.</summary>
    internal Scale Scale { get; }

    /// <summary>Null if it always matters.</summary>
    internal Func<ReadOnlySpan<double>, bool>? Condition { get; private set; }

    /// <summary>Conditions are tested from the least depth up, and those of one depth in the order of the variables.</summary>
    internal int ConditionDepth { get; private set; }

    internal double Min => Scale.Min;

    internal double Max => Scale.Max;

    /// <summary>The least distance between neighboring values, or 0 where they are continuous.</summary>
    internal double Step => Scale.Step;

    /// <summary>Whether near values are alike, so that a velocity and a slope mean something.</summary>
    internal bool IsOrdered => Kind is not (VariableKind.Choice or VariableKind.Boolean or VariableKind.Permutation);

    /// <summary>The number of scalars.</summary>
    internal int Length { get; }

    /// <summary>True for permutations too.</summary>
    internal bool IsArray { get; }

    /// <summary>A real number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Variable Real(string name, double min, double max)
    {
        CheckBounds(name, min, max);
        return new(name, VariableKind.Real, new LinearScale(min, max));
    }

    /// <summary>A positive real number that is searched evenly over its orders of magnitude.</summary>
    public static Variable Log(string name, double min, double max)
    {
        CheckBounds(name, min, max);
        Require(min > 0, name, $"a log scale needs min above 0, but min is {min}");
        return new(name, VariableKind.Log, new LogScale(min, max));
    }

    /// <summary>One of min, min + step, min + 2·step, … up to <paramref name="max"/>, added as decimals: 0.3, never 0.30000000000000004.</summary>
    public static Variable Stepped(string name, double min, double max, double step)
    {
        CheckBounds(name, min, max);
        Require(step > 0 && double.IsFinite(step), name, $"step must be a finite number above 0, but is {step}");
        var finest = Math.Max(Math.Abs(min), Math.Abs(max)) / SpaceLimits.WholeNumber;
        Require(step >= finest, name, $"step must be at least {finest:G3} for these bounds, but is {step}");
        return new(name, VariableKind.Stepped, new StepScale(min, max, step));
    }

    /// <summary>A whole number from <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The problem file's name for this kind.")]
    public static Variable Integer(string name, long min, long max)
    {
        CheckBounds(name, min, max, SpaceLimits.WholeNumber);
        return new(name, VariableKind.Integer, new WholeScale(min, max));
    }

    /// <summary>A whole number from <paramref name="min"/>, which is at least 1, that is searched evenly over its orders of magnitude.</summary>
    public static Variable LogInteger(string name, long min, long max)
    {
        CheckBounds(name, min, max, SpaceLimits.WholeNumber);
        Require(min > 0, name, $"a log scale needs min above 0, but min is {min}");
        return new(name, VariableKind.Integer, new LogWholeScale(min, max));
    }

    /// <summary>One of some numbers, such as standard sizes, of which neighbors in size are alike. The objective receives the number.</summary>
    public static Variable Ordered(string name, params IEnumerable<double> values)
    {
        double[] rising = [.. values.Distinct().Order()];
        Require(rising.Length >= 1, name, $"there must be at least 1 value");
        CheckBounds(name, rising[0], rising[^1]);
        return new(name, VariableKind.Stepped, new ListScale(rising));
    }

    /// <summary>An array whose elements have bounds of their own. They are single variables of one kind, whose names are not used.</summary>
    public static Variable ArrayOf(string name, params IEnumerable<Variable> elements)
    {
        Variable[] all = [.. elements];
        CheckSize(name, all.Length);
        Require(all.All(each => each is { IsArray: false, Condition: null }), name, $"an element can't be an array or have a condition of its own");
        Require(all.All(each => each.Kind == all[0].Kind), name, $"the elements must be of one kind");
        return new(name, all[0].Kind, all[0].Scale, all.Length, isArray: true) { _elements = all };
    }

    /// <summary>One of <paramref name="count"/> alternatives that have no order. The objective receives its index, from 0.</summary>
    public static Variable Choice(string name, int count)
    {
        Require(count >= 1, name, $"there must be at least 1 choice, but there are {count}");
        return new(name, VariableKind.Choice, new WholeScale(0, count - 1));
    }

    /// <summary>A switch. The objective receives 0 or 1.</summary>
    public static Variable Boolean(string name) => new(name, VariableKind.Boolean, new WholeScale(0, 1));

    /// <summary>The numbers 0 to <paramref name="size"/> − 1 in some order, such as a tour or an assignment.</summary>
    public static Variable Permutation(string name, int size)
    {
        CheckSize(name, size);
        return new(name, VariableKind.Permutation, new WholeScale(0, size - 1), size, isArray: true);
    }

    /// <summary>A constant that is passed to the objective with the other variables.</summary>
    public static Variable Fixed(string name, double value)
    {
        Require(Math.Abs(value) <= SpaceLimits.Bound, name, $"the value must be within ±{SpaceLimits.Bound:0e0}, but is {value}");
        return new(name, VariableKind.Fixed, new LinearScale(value, value));
    }

    /// <summary><paramref name="size"/> independent variables like this one, under its name.</summary>
    public Variable Array(int size)
    {
        Require(!IsArray, Name, $"an array or a permutation can't be made an array again");
        CheckSize(Name, size);
        return new(Name, Kind, Scale, size, isArray: true) { Condition = Condition };
    }

    /// <summary>
    /// This variable, mattering only at points where the condition holds. Elsewhere it is inactive: it is not searched, and the objective
    /// receives its lowest value. The condition may read the variables declared before it, of which the inactive are NaN.
    /// </summary>
    public Variable When(Func<ReadOnlySpan<double>, bool> condition) => When(condition, depth: 0);

    internal Variable When(Func<ReadOnlySpan<double>, bool> condition, int depth)
    {
        ArgumentNullException.ThrowIfNull(condition);
        Require(Condition is null, Name, $"it has a condition already");
        return new(Name, Kind, Scale, Length, IsArray) { _elements = _elements, Condition = condition, ConditionDepth = depth };
    }

    /// <summary>This real, or array of them, with another scale for each scalar.</summary>
    internal Variable Rescaled(IEnumerable<Scale> scales)
    {
        Variable[] elements = [.. scales.Select(scale => new Variable(Name, scale.Step > 0 ? VariableKind.Stepped : Kind, scale))];
        return new(Name, elements[0].Kind, elements[0].Scale, Length, IsArray) { _elements = IsArray ? elements : null, Condition = Condition, ConditionDepth = ConditionDepth };
    }

    /// <summary>The variable that has one scalar's bounds.</summary>
    internal Variable ElementAt(int index) => _elements?[index] ?? this;

    private static void CheckBounds(string name, double min, double max, double limit = SpaceLimits.Bound)
    {
        Require(Math.Abs(min) <= limit, name, $"min must be within ±{limit:0e0}, but is {min}");
        Require(Math.Abs(max) <= limit, name, $"max must be within ±{limit:0e0}, but is {max}");
        Require(min <= max, name, $"min ({min}) is above max ({max})");
    }

    private static void CheckSize(string name, int size) =>
        Require(size is >= 1 and <= SpaceLimits.Dimensions, name, $"size must be from 1 to {SpaceLimits.Dimensions}, but is {size}");

    private static void Require(bool condition, string name, FormattableString cause)
    {
        if (!condition)
        {
            throw new ArgumentException($"Variable '{name}': {Invariant(cause)}.");
        }
    }
}
