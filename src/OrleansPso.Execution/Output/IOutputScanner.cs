namespace OrleansPso.Execution.Output;

/// <summary>Takes a text, and at its end gives the outputs that it holds.</summary>
internal interface IOutputScanner : ITextSink
{
    /// <param name="place">Names the text in messages.</param>
    /// <exception cref="EvaluationFailedException">An output is not there, or is not numbers.</exception>
    IEnumerable<Finding> Finish(string place);
}

/// <summary>One output as it was read.</summary>
/// <param name="Name">The output's.</param>
/// <param name="Value">A number, an array of them, or a dictionary of arrays.</param>
/// <param name="Count">How much was found, in words.</param>
/// <param name="Notice">What is doubtful about it.</param>
internal sealed record Finding(string Name, object Value, string Count, string? Notice = null);
