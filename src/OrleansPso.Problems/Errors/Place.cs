namespace OrleansPso.Problems.Errors;

/// <summary>Where something was written: a line of a file, or an override.</summary>
/// <param name="Source">A file's name, or the text of a <c>--set</c>.</param>
/// <param name="Line">Counted from 1; 0 for none.</param>
internal readonly record struct Place(string Source, int Line = 0)
{
    public Place At(int line) => this with { Line = line };

    public ProblemException Error(string cause) => new($"{this}: {cause}");

    /// <summary>Runs code that refuses bad input with a message for users, and says where that input was written.</summary>
    public T Check<T>(Func<T> read, string prefix = "")
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or ExpressionException)
        {
            throw Error(prefix + error.Message);
        }
    }

    public override string ToString() => Line > 0 ? $"{Source}:{Line}" : Source;
}
