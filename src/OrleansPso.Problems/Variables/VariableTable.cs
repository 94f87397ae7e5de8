using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using OrleansPso.Core.Space;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Variables;

/// <summary>A problem's variables in order. It turns the optimizer's points into what users and programs see.</summary>
internal sealed class VariableTable : IReadOnlyList<ProblemVariable>
{
    private readonly ProblemVariable[] _variables;
    private readonly ProblemVariable[] _byColumn;
    private readonly Dictionary<string, ProblemVariable> _byName;

    /// <exception cref="ArgumentException">There are no variables, or too many.</exception>
    public VariableTable(IReadOnlyList<ProblemVariable> variables)
    {
        Space = new SearchSpace([.. variables.Select(variable => variable.Variable)]);
        _variables = [.. variables.Select((variable, i) => variable with { Offset = Space.OffsetOf(i) })];
        _byColumn = [.. _variables.SelectMany(variable => Enumerable.Repeat(variable, variable.Length))];
        _byName = _variables.ToDictionary(variable => variable.Name);
        Columns = [.. _byColumn.Select((variable, column) => variable.IsArray ? $"{variable.Name}[{column - variable.Offset}]" : variable.Name)];
    }

    public SearchSpace Space { get; }

    /// <summary>One name for each scalar of a point: <c>x</c>, <c>w[0]</c>.</summary>
    public IReadOnlyList<string> Columns { get; }

    public int Count => _variables.Length;

    public ProblemVariable this[int index] => _variables[index];

    public ProblemVariable? Find(string name) => _byName.GetValueOrDefault(name);

    public ProblemVariable VariableAt(int column) => _byColumn[column];

    /// <summary>The scalars that a name such as <c>x</c>, <c>w[0]</c> or <c>w</c> stands for.</summary>
    public (int Offset, int Length)? Locate(string name)
    {
        if (Find(name) is { } whole)
        {
            return (whole.Offset, whole.Length);
        }

        return name.Split('[') is [var head, [.. var digits, ']']]
            && Find(head) is { IsArray: true } array
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            && index < array.Length
            ? (array.Offset + index, 1)
            : null;
    }

    /// <summary>One scalar as text: 3 for an integer, a choice as it was written, true or false.</summary>
    public string Format(int column, double value) => _byColumn[column].Format(value);

    /// <summary>Why <see cref="Locate"/> finds nothing.</summary>
    public string DescribeUnknown(string name) => Find(name.Split('[')[0]) switch
    {
        null => $"{Wording.Quote(name)} is not a variable{Wording.Suggest(name.Split('[')[0], _byName.Keys)}",
        { IsArray: true } array => $"there is no {Wording.Quote(name)}: the indexes are 0 to {array.Length - 1}",
        var scalar => $"{Wording.Quote(scalar.Name)} is not an array",
    };

    /// <summary>A point as results show it, with NaN for each inactive value.</summary>
    public double[] Active(double[] point) => Space.Conditions?.Masked(point) ?? point;

    /// <summary>Writes a point as one object, with arrays as arrays, and without the variables that are NaN.</summary>
    public void WriteJson(Utf8JsonWriter writer, ReadOnlySpan<double> point)
    {
        writer.WriteStartObject();
        foreach (var variable in _variables)
        {
            if (double.IsNaN(point[variable.Offset]))
            {
                continue;
            }

            writer.WritePropertyName(variable.Name);
            if (variable.IsArray)
            {
                writer.WriteStartArray();
            }

            foreach (var value in point.Slice(variable.Offset, variable.Length))
            {
                variable.WriteJson(writer, value);
            }

            if (variable.IsArray)
            {
                writer.WriteEndArray();
            }
        }

        writer.WriteEndObject();
    }

    /// <inheritdoc cref="WriteJson"/>
    public JsonElement ToJson(ReadOnlySpan<double> point)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            WriteJson(writer, point);
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }

    public IEnumerator<ProblemVariable> GetEnumerator() => _variables.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
