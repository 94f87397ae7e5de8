namespace OrleansPso.Cli.Terminal;

/// <summary>The command can't start as it was given. The message says what to change.</summary>
internal sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause);
