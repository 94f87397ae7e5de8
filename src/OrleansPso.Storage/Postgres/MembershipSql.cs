namespace OrleansPso.Storage.Postgres;

/// <summary>The tables of Orleans' membership, and what the store itself asks of them.</summary>
internal static class MembershipSql
{
    public const string Tables = """
        CREATE TABLE membership (cluster TEXT PRIMARY KEY, version INTEGER NOT NULL);
        CREATE TABLE silos (
            cluster TEXT NOT NULL REFERENCES membership ON DELETE CASCADE,
            address TEXT NOT NULL,
            port INTEGER NOT NULL,
            generation INTEGER NOT NULL,
            name TEXT NOT NULL,
            host TEXT NOT NULL,
            status INTEGER NOT NULL,
            gateway_port INTEGER NOT NULL,
            suspicions TEXT,
            started TIMESTAMPTZ NOT NULL,
            alive TIMESTAMPTZ NOT NULL,
            heard TIMESTAMPTZ NOT NULL DEFAULT now(),
            PRIMARY KEY (cluster, address, port, generation));
        """;

    /// <summary><c>alive</c> is by the silo's clock and <c>heard</c> by the server's, so skew between them does no harm.</summary>
    public const string CountLiveSilos = $"SELECT count(*) FROM silos WHERE status = {Active} AND heard > now() - INTERVAL '45 seconds'";

    /// <summary>When an active silo last reported, which each does every five seconds.</summary>
    public const string LastHeard = $"SELECT max(heard) FROM silos WHERE status = {Active}";

    // A value of Orleans' SiloStatus.
    private const string Active = "3";
}
