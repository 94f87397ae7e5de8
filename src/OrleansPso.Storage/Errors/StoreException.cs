namespace OrleansPso.Storage;

/// <summary>The store could not do what was asked. The message is one line for users, and never holds a password.</summary>
public class StoreException : Exception
{
    internal StoreException(string message, Exception? cause = null, bool isTransient = false)
        : base(message, cause) => IsTransient = isTransient;

    /// <summary>Whether trying again may help, as it does after an outage of the database.</summary>
    internal bool IsTransient { get; }
}
