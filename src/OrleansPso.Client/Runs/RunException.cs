namespace OrleansPso.Client;

/// <summary>A run can't do what was asked in the state it is in. The message says why.</summary>
public class RunException : Exception
{
    internal RunException(string message)
        : base(message)
    {
    }
}

/// <summary>No run has that name.</summary>
public sealed class RunNotFoundException : RunException
{
    internal RunNotFoundException(string message)
        : base(message)
    {
    }
}
