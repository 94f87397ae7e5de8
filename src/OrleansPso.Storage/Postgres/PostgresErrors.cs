using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;

namespace OrleansPso.Storage.Postgres;

/// <summary>Says what went wrong with a cluster's database in the user's terms.</summary>
internal static class PostgresErrors
{
    // Npgsql lets some through as they are: a host that is unknown, a certificate file that is missing or not one.
    public static bool CanExplain(Exception error) =>
        error is NpgsqlException or SocketException or TimeoutException or IOException or UnauthorizedAccessException
            or AuthenticationException or CryptographicException or InvalidDataException;

    public static StoreException Explain(Exception error, ClusterUrl url)
    {
        var cause = error switch
        {
            PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } => "the user name or password is wrong",
            PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } => "it does not exist. Create it with createdb; its tables create themselves",
            PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } refusal =>
                $"{refusal.MessageText}. The user should own the database, or its schema '{ClusterUrl.Schema}'",
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } => "its disk is full",
            PostgresException refusal => refusal.MessageText,
            InvalidDataException => $"it is damaged: {error.Message}",
            _ => FirstCause(error) switch
            {
                SocketException socket => $"can't connect to the server ({socket.Message})",
                TimeoutException => "the server did not answer in time",
                EndOfStreamException => "the server closed the connection",
                AuthenticationException => "the TLS handshake failed. Check that sslrootcert has signed its certificate, and that this names the host",
                var root => root.Message,
            },
        };
        // Someone may mend anything else, a changed password or a pooler's refusal too, and giving up would end the evaluations in flight.
        return new StoreException($"Can't use the database {url}: {cause.ReplaceLineEndings(" ").TrimEnd('.')}.", error, isTransient: error is not InvalidDataException);
    }

    /// <summary>With several hosts, that of the first.</summary>
    private static Exception FirstCause(Exception error) => error is AuthenticationException || error.InnerException is not { } inner ? error : FirstCause(inner);
}
