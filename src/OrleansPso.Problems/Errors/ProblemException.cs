namespace OrleansPso.Problems;

/// <summary>A problem can't be run as written. The message has the form <c>file:line: cause</c>.</summary>
public sealed class ProblemException : Exception
{
    internal ProblemException(string message)
        : base(message)
    {
    }
}
