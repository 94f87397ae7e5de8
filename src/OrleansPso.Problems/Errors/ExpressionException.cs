namespace OrleansPso.Problems.Errors;

/// <summary>An expression is malformed, or doesn't fit the variables or outputs that it is given.</summary>
internal sealed class ExpressionException(string message) : Exception(message);
