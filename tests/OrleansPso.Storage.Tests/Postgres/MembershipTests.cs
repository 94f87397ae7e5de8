using System.Net;
using OrleansPso.Client.Cluster;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Storage.Tests;

public sealed class MembershipTests(SharedPostgres postgres) : IAsyncLifetime
{
    private static readonly DateTime Morning = new(2026, 1, 1, 8, 0, 0, 123, DateTimeKind.Utc);

    private ClusterUrl _url = null!;
    private PostgresRunStore? _store;
    private PostgresMembership _membership = null!;
    private IMembershipTable _table = null!;

    public async ValueTask InitializeAsync()
    {
        _url = await postgres.CreateDatabaseAsync();
        _store = await PostgresRunStore.OpenAsync(_url);
        _table = _membership = new PostgresMembership(_url, "cluster");
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => _table.InitializeMembershipTableAsync(tryInitTableVersion: true, default)));
    }

    public ValueTask DisposeAsync()
    {
        _membership?.Dispose();
        return _store?.DisposeAsync() ?? default;
    }

    [Fact]
    public async Task An_entry_comes_back_as_it_was_written()
    {
        Assert.Empty((await _table.ReadAllAsync(default)).Members);
        var silo = await JoinAsync(1, SiloStatus.Joining);
        await JoinAsync(2);

        silo.Status = SiloStatus.Active;
        silo.AddSuspector(Silo(2).SiloAddress, Morning.AddMinutes(1));
        Assert.True(await UpdateAsync(silo, await NextVersionAsync()));
        silo.IAmAliveTime = Morning.AddMinutes(2);
        await _table.UpdateIAmAliveAsync(silo, default);

        var row = await _table.ReadRowAsync(silo.SiloAddress, default);
        Assert.Equal(silo.ToFullString(), Assert.Single(row.Members).Item1.ToFullString());
        Assert.Equal((3, row.Version.VersionEtag), (row.Version.Version, row.Members[0].Item2));
        Assert.Empty((await _table.ReadRowAsync(Silo(9).SiloAddress, default)).Members);
    }

    [Fact]
    public async Task Of_the_writers_that_read_one_version_exactly_one_succeeds()
    {
        await JoinAsync(1);
        await JoinAsync(2);
        var inserted = 0;
        for (var round = 1; round <= 30; round++)
        {
            var version = await NextVersionAsync();
            Task<bool> Insert(int i) => _table.InsertRowAsync(Silo((10 * round) + i), version, default);
            Task<bool> Update(int i) => UpdateAsync(Silo(i), version);
            var (first, second) = (round % 3 != 0, round % 3 == 1);

            var won = await Task.WhenAll(first ? Insert(1) : Update(1), second ? Insert(2) : Update(2), Update(1));

            Assert.Single(won, succeeded => succeeded);
            inserted += (won[0] && first) || (won[1] && second) ? 1 : 0;
        }

        var table = await _table.ReadAllAsync(default);
        Assert.Equal((2 + 30, 2 + inserted), (table.Version.Version, table.Members.Count));
    }

    [Fact]
    public async Task A_write_that_is_refused_leaves_the_version_alone()
    {
        var stale = await NextVersionAsync();
        await JoinAsync(1);
        var current = await NextVersionAsync();

        Assert.False(await _table.InsertRowAsync(Silo(1), current, default));
        Assert.False(await UpdateAsync(Silo(2), current));
        Assert.False(await UpdateAsync(Silo(1, SiloStatus.Dead), stale));

        var table = await _table.ReadAllAsync(default);
        Assert.Equal((1, SiloStatus.Active), (table.Version.Version, Assert.Single(table.Members).Item1.Status));
    }

    [Fact]
    public async Task Clients_are_offered_the_gateways_of_active_silos()
    {
        await JoinAsync(1);
        await JoinAsync(2, SiloStatus.Dead);

        Assert.Equal(30_001, Assert.Single(await _membership.GetGateways()).Port);
        Assert.Equal(1, await _store!.CountLiveSilosAsync());
    }

    [Fact]
    public async Task Cleaning_up_removes_only_silos_that_are_long_dead()
    {
        await JoinAsync(1);
        await JoinAsync(2, SiloStatus.Dead);
        var recent = await JoinAsync(3, SiloStatus.Dead);
        recent.IAmAliveTime = Morning.AddHours(2);
        await _table.UpdateIAmAliveAsync(recent, default);

        await _table.CleanupDefunctSiloEntriesAsync(Morning.AddHours(1), default);

        Assert.Equal(["silo1", "silo3"], (await _table.ReadAllAsync(default)).Members.Select(member => member.Item1.SiloName).Order());
        await _table.DeleteMembershipTableEntriesAsync("cluster", default);
        Assert.Equal(0, await _store!.CountLiveSilosAsync());
    }

    private static MembershipEntry Silo(int number, SiloStatus status = SiloStatus.Active) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, 11_000 + number, generation: 7),
        SiloName = $"silo{number}",
        HostName = "host",
        Status = status,
        ProxyPort = 30_000 + number,
        StartTime = Morning,
        IAmAliveTime = Morning,
    };

    private Task<bool> UpdateAsync(MembershipEntry silo, TableVersion version) => _table.UpdateRowAsync(silo, version.VersionEtag, version, default);

    private async Task<TableVersion> NextVersionAsync() => (await _table.ReadAllAsync(default)).Version.Next();

    private async Task<MembershipEntry> JoinAsync(int number, SiloStatus status = SiloStatus.Active)
    {
        var silo = Silo(number, status);
        Assert.True(await _table.InsertRowAsync(silo, await NextVersionAsync(), default));
        return silo;
    }
}
