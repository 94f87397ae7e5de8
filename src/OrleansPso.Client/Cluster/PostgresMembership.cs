using System.Data.Common;
using System.Globalization;
using System.Net;
using Orleans.Messaging;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Client.Cluster;

/// <summary>
/// Orleans' membership, in our schema. Its own ADO.NET provider can't find that behind a pooler. The connections are apart from
/// the store's, so that large commits never hold up a sign of life.
/// </summary>
internal sealed class PostgresMembership(ClusterUrl url, string cluster) : IMembershipTable, IGatewayListProvider, IDisposable
{
    private const string ThisSilo = "silos.cluster = @1 AND address = @2 AND port = @3 AND generation = @4";

    private readonly PostgresDatabase _database = new(url, TimeProvider.System);

    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(5);

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() =>
    [
        .. (await ReadAll()).Members.Select(member => member.Item1).Where(silo => silo is { Status: SiloStatus.Active, ProxyPort: > 0 })
            .Select(silo => SiloAddress.New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation).ToGatewayUri()),
    ];

    public Task InitializeMembershipTable(bool tryInitTableVersion) => ChangeAsync("INSERT INTO membership VALUES (@1, 0) ON CONFLICT DO NOTHING", cluster);

    public Task DeleteMembershipTableEntries(string clusterId) => ChangeAsync("DELETE FROM membership WHERE cluster = @1", clusterId);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        ChangeAsync("DELETE FROM silos WHERE cluster = @1 AND status = @2 AND greatest(started, alive) < @3", cluster, (int)SiloStatus.Dead, beforeDate.UtcDateTime);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAsync(ThisSilo, KeyOf(key));

    public Task<MembershipTableData> ReadAll() => ReadAsync("silos.cluster = @1", [cluster]);

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => CompareAndSwapAsync(
        entry,
        tableVersion,
        $"NOT EXISTS (SELECT FROM silos WHERE {ThisSilo})",
        "INSERT INTO silos (cluster, address, port, generation, status, alive, name, host, gateway_port, started) SELECT cluster, @2, @3, @4, @6, @7, @8, @9, @10, @11 FROM swapped",
        [entry.SiloName, entry.HostName, entry.ProxyPort, AsUtc(entry.StartTime)]);

    /// <summary>Every row has the table's tag, so the table's version says it all.</summary>
    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) => CompareAndSwapAsync(
        entry,
        tableVersion,
        $"EXISTS (SELECT FROM silos WHERE {ThisSilo} FOR UPDATE)",
        $"UPDATE silos SET status = @6, alive = greatest(alive, @7), suspicions = @8 FROM swapped WHERE {ThisSilo}",
        [string.Join('|', entry.SuspectTimes?.Select(vote => FormattableString.Invariant($"{vote.Item1.ToParsableString()},{vote.Item2.Ticks}")) ?? [])]);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        ChangeAsync($"UPDATE silos SET alive = @5, heard = now() WHERE {ThisSilo}", [.. KeyOf(entry.SiloAddress), AsUtc(entry.IAmAliveTime)]);

    public void Dispose() => _database.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static DateTime AsUtc(DateTime time) => DateTime.SpecifyKind(time, DateTimeKind.Utc);

    private static MembershipEntry ReadEntry(DbDataReader row)
    {
        var entry = new MembershipEntry
        {
            SiloAddress = SiloAddress.New(IPAddress.Parse(row.GetString(1)), row.GetInt32(2), row.GetInt32(3)),
            SiloName = row.GetString(4),
            HostName = row.GetString(5),
            Status = (SiloStatus)row.GetInt32(6),
            ProxyPort = row.GetInt32(7),
            StartTime = row.GetDateTime(8),
            IAmAliveTime = row.GetDateTime(9),
        };
        foreach (var vote in row.GetString(10).Split('|'))
        {
            // Release 1 wrote the time as a date. Its silos are gone, and their votes have expired.
            if (vote.Split(',') is [var voter, var time] && long.TryParse(time, CultureInfo.InvariantCulture, out var ticks))
            {
                entry.AddSuspector(SiloAddress.FromParsableString(voter), new DateTime(ticks, DateTimeKind.Utc));
            }
        }

        return entry;
    }

    private object[] KeyOf(SiloAddress silo) => [cluster, silo.Endpoint.Address.ToString(), silo.Endpoint.Port, silo.Generation];

    private Task<int> ChangeAsync(string sql, params object[] arguments) => _database.UseAsync(session => session.ExecuteAsync(sql, arguments), CancellationToken.None);

    /// <summary>With no silo there is still one row, for the version.</summary>
    private async Task<MembershipTableData> ReadAsync(string silos, object[] arguments)
    {
        var sql = $"""
            SELECT version, address, port, generation, name, host, status, gateway_port, started, alive, coalesce(suspicions, '')
            FROM membership LEFT JOIN silos ON {silos} WHERE membership.cluster = @1
            """;
        var rows = await _database.UseAsync(
            session => session.QueryAsync(sql, row => (Version: row.GetInt32(0), Entry: row.IsDBNull(1) ? null : ReadEntry(row)), arguments), CancellationToken.None);
        var version = rows is [var first, ..] ? first.Version : 0;
        var tag = version.ToString(CultureInfo.InvariantCulture);
        return new([.. rows.Select(row => row.Entry).OfType<MembershipEntry>().Select(entry => Tuple.Create(entry, tag))], new TableVersion(version, tag));
    }

    /// <summary>
    /// One statement that raises the table's version and makes the change, or does neither. Of two that race, the second
    /// waits for the first's lock on the version's row, and then finds that the version is no longer the one it read.
    /// </summary>
    private async Task<bool> CompareAndSwapAsync(MembershipEntry entry, TableVersion version, string precondition, string change, object[] more) => await ChangeAsync(
        $"WITH swapped AS (UPDATE membership SET version = version + 1 WHERE cluster = @1 AND version = @5 AND {precondition} RETURNING cluster) {change}",
        [.. KeyOf(entry.SiloAddress), int.Parse(version.VersionEtag, CultureInfo.InvariantCulture), (int)entry.Status, AsUtc(entry.IAmAliveTime), .. more]) > 0;
}
