namespace OrleansPso.Storage.Postgres;

/// <summary>
/// Orleans' ADO.NET clustering provider ships no SQL: it reads its statements from the table <c>OrleansQuery</c>.
/// The keys, the parameters and the names of the result columns are the provider's; the tables are ours.
/// </summary>
internal static class MembershipSql
{
    public const string Tables = """
        CREATE TABLE OrleansQuery (QueryKey TEXT PRIMARY KEY, QueryText TEXT NOT NULL);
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

    // Values of Orleans' SiloStatus.
    private const string Active = "3";
    private const string Dead = "6";

    private const string InCluster = "silos.cluster = @DeploymentId";
    private const string ThisSilo = $"{InCluster} AND address = @Address AND port = @Port AND generation = @Generation";

    public static IReadOnlyDictionary<string, string> Queries { get; } = new Dictionary<string, string>
    {
        ["InsertMembershipVersionKey"] = """
            WITH founded AS (INSERT INTO membership VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
            SELECT EXISTS (SELECT FROM founded)
            """,
        ["InsertMembershipKey"] = CompareAndSwap(
            $"NOT EXISTS (SELECT FROM silos WHERE {ThisSilo})",
            """
            INSERT INTO silos (cluster, address, port, generation, name, host, status, gateway_port, started, alive)
            SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime FROM swapped
            """),
        ["UpdateMembershipKey"] = CompareAndSwap(
            $"EXISTS (SELECT FROM silos WHERE {ThisSilo} FOR UPDATE)",
            $"UPDATE silos SET status = @Status, suspicions = @SuspectTimes, alive = greatest(alive, @IAmAliveTime) FROM swapped WHERE {ThisSilo}"),
        ["UpdateIAmAlivetimeKey"] = $"UPDATE silos SET alive = @IAmAliveTime, heard = now() WHERE {ThisSilo}",
        ["MembershipReadAllKey"] = Read(InCluster),
        ["MembershipReadRowKey"] = Read(ThisSilo),
        ["GatewaysQueryKey"] =
            $"SELECT address, gateway_port AS ProxyPort, generation FROM silos WHERE {InCluster} AND status = @Status AND gateway_port > 0",
        ["CleanupDefunctSiloEntriesKey"] = $"DELETE FROM silos WHERE {InCluster} AND status = {Dead} AND greatest(started, alive) < @IAmAliveTime",
        ["DeleteMembershipTableEntriesKey"] = "DELETE FROM membership WHERE cluster = @DeploymentId",
    };

    /// <summary>
    /// One statement that raises the table's version and makes the change, or does neither. Of two that race, the second
    /// waits for the first's lock on the version's row, and then finds that the version is no longer the one it read.
    /// </summary>
    private static string CompareAndSwap(string precondition, string change) => $"""
        WITH swapped AS (
            UPDATE membership SET version = version + 1
            WHERE cluster = @DeploymentId AND version = @Version AND {precondition}
            RETURNING cluster),
        changed AS ({change} RETURNING 1)
        SELECT EXISTS (SELECT FROM changed)
        """;

    /// <summary>With no silo, the provider still wants one row, for the version.</summary>
    private static string Read(string silos) => $"""
        SELECT version, address, port, generation, name AS SiloName, host AS HostName, status, gateway_port AS ProxyPort,
            suspicions AS SuspectTimes, started AS StartTime, alive AS IAmAliveTime
        FROM membership LEFT JOIN silos ON {silos}
        WHERE membership.cluster = @DeploymentId
        """;
}
