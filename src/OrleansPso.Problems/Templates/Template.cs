namespace OrleansPso.Problems.Templates;

/// <summary>Text with placeholders.</summary>
/// <param name="Literals">The text before, between and after them.</param>
/// <param name="Placeholders">In their order.</param>
/// <param name="Doubtful">Braces that stay text, though they mention a variable, each with its line.</param>
internal sealed record Template(IReadOnlyList<string> Literals, IReadOnlyList<Placeholder> Placeholders, IReadOnlyList<(string Text, int Line)> Doubtful)
{
    /// <param name="values">What to fill it from.</param>
    /// <param name="observe">Sees each field as it is written.</param>
    /// <exception cref="FormatException">A placeholder can't be filled in. The message names it.</exception>
    public string Render(FieldValues values, Action<Placeholder, string>? observe = null)
    {
        return string.Concat(Placeholders.SelectMany((placeholder, i) => new[] { Literals[i], Fill(placeholder) }).Append(Literals[^1]));

        string Fill(Placeholder placeholder)
        {
            try
            {
                var fields = placeholder.Fields(values).ToList();
                fields.ForEach(field => observe?.Invoke(placeholder, field));
                return string.Join(' ', fields);
            }
            catch (FormatException error)
            {
                throw new FormatException($"{placeholder} can't be filled in: {error.Message}", error);
            }
        }
    }
}
