using System.Reflection;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.Postgres;

/// <summary>
/// Keeps the silos of two releases out of one cluster, since they can't read each other's messages. A silo that was killed looks
/// alive for a while, so the guard watches for a sign of life before it refuses. Its session must be outside any transaction.
/// </summary>
internal sealed class ReleaseGuard(SqlSession session, ClusterUrl url, TimeProvider time, CancellationToken cancellation)
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Without the commit, so that two builds of one release work together.</summary>
    public static string ThisRelease { get; } =
        typeof(ReleaseGuard).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>Returns once the tables need no upgrade, or no older silo is using them.</summary>
    public Task AwaitUpgradeAsync() =>
        AwaitSilenceAsync("an older release", async () => await PostgresSchema.ReadVersionAsync(session) is > 0 and < StoreFormat.Version, MembershipSql.LastHeard);

    /// <summary>Returns once the cluster is marked as this release's.</summary>
    public async Task JoinAsync()
    {
        while (await ReadReleaseAsync() is var other && other != ThisRelease)
        {
            // The mark counts as a sign of life too, since the silo that made it may still be starting.
            await AwaitSilenceAsync(
                $"release {other}", async () => other != "" && await ReadReleaseAsync() == other, $"SELECT greatest(({MembershipSql.LastHeard}), release_claimed) FROM cluster");
            await session.ExecuteAsync("UPDATE cluster SET release = @1, release_claimed = now() WHERE coalesce(release, '') = @2", ThisRelease, other);
        }
    }

    private static string StoredTime(string timestamp) => $"(extract(epoch FROM ({timestamp})) * 1e7)::BIGINT";

    private Task<string?> ReadReleaseAsync() => session.FindAsync("SELECT coalesce(release, '') FROM cluster", row => row.GetString(0));

    /// <summary>A silo with a membership of its own is in no table, but each second it commits the runs that it coordinates.</summary>
    private async Task AwaitSilenceAsync(string release, Func<Task<bool>> isThatRelease, string lastHeard)
    {
        var recentSign = $"""
            SELECT sign FROM (SELECT greatest({StoredTime(lastHeard)}, (SELECT max(updated) FROM runs WHERE status = 'running')) AS sign) AS latest
            WHERE sign > {StoredTime("now()")} - @1
            """;
        var (started, first) = (time.GetTimestamp(), (long?)null);
        while (time.GetElapsedTime(started) < Silence && await isThatRelease() && await session.NumberAsync(recentSign, Silence.Ticks) is { } sign)
        {
            if (sign > (first ??= sign) && await isThatRelease())
            {
                throw new StoreException(
                    $"Silos of {release} of OrleansPso are working in {url}, and this is release {ThisRelease}. Two releases can't share a cluster:"
                    + " stop all of those silos, and then start the new ones. The runs go on from where they were. Nothing was changed.");
            }

            await Task.Delay(LookInterval, time, cancellation);
        }
    }
}
