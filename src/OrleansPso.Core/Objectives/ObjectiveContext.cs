using System.Text.Json;

namespace OrleansPso;

/// <summary>One point as an <see cref="IObjective"/> sees it: variables by their names in the problem file.</summary>
/// <remarks>Asking for a name that is not a variable, or for the wrong kind, throws <see cref="ArgumentException"/>.</remarks>
public sealed class ObjectiveContext
{
    private readonly JsonElement _variables;

    /// <summary>Makes a context, for instance to test an objective.</summary>
    /// <param name="variables">An object such as <c>{"x": 1.5, "w": [0.1, 0.2]}</c>, as in a run's results.</param>
    public ObjectiveContext(JsonElement variables) => _variables = variables.ValueKind == JsonValueKind.Object
        ? variables
        : throw new ArgumentException($"The variables must be a JSON object, but are {variables.ValueKind}.", nameof(variables));

    /// <summary>Named results, which are stored with the evaluation and which the problem's <c>value</c> and constraints can use.</summary>
    public IDictionary<string, double> Outputs { get; } = new Dictionary<string, double>();

    /// <summary>A real, stepped or integer variable, or a choice among numbers.</summary>
    public double GetDouble(string name) => Get(name, "a number", value => value.GetDouble());

    /// <summary>An integer variable.</summary>
    public int GetInt32(string name) => Get(name, "a 32-bit integer", value => value.GetInt32());

    /// <summary>A boolean variable.</summary>
    public bool GetBoolean(string name) => Get(name, "a boolean", value => value.GetBoolean());

    /// <summary>A choice among texts.</summary>
    public string GetString(string name) => Get(name, "text", value => value.GetString()!);

    /// <summary>An array variable or a permutation.</summary>
    /// <typeparam name="T"><see cref="double"/>, <see cref="int"/>, <see cref="long"/>, <see cref="bool"/> or <see cref="string"/>.</typeparam>
    public T[] GetArray<T>(string name) => Get(name, $"an array of {typeof(T).Name}", value => value.Deserialize<T[]>()!);

    private T Get<T>(string name, string kind, Func<JsonElement, T> read)
    {
        if (!_variables.TryGetProperty(name, out var value))
        {
            throw new ArgumentException($"There is no variable '{name}', only {string.Join(", ", _variables.EnumerateObject().Select(variable => variable.Name))}.");
        }

        try
        {
            return read(value);
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or JsonException)
        {
            throw new ArgumentException($"The variable '{name}' is {value.GetRawText()}, which is not {kind}.");
        }
    }
}
