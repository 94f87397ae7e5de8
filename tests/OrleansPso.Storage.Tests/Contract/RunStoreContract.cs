using OrleansPso.Problems.Files;
using OrleansPso.Storage.Errors;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

/// <summary>What every store promises about runs. Each database has a subclass.</summary>
public abstract partial class RunStoreContract : IAsyncLifetime
{
    private protected IRunStore Store { get; private set; } = null!;

    public virtual async ValueTask InitializeAsync() => Store = await OpenAsync();

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (Store?.DisposeAsync() ?? default);
    }

    /// <summary>Opens this test's database, as another process would.</summary>
    private protected abstract Task<IRunStore> OpenAsync();

    [Fact]
    public async Task A_run_is_read_back_by_name_and_id_from_another_connection()
    {
        var run = new RunRecord { Name = "Größe '; DROP TABLE runs", Seed = long.MinValue, Method = "guided", EvaluationLimit = 50, Unattended = true };
        using var held = Store.TryLock(run.Id);

        var created = await Store.CreateAsync(run, Samples.Problem);

        await using var other = await OpenAsync();
        var expected = run with { Created = created.Created, Updated = created.Created };
        Assert.Equivalent(expected, await other.FindAsync(run.Name), strict: true);
        Assert.Equivalent(expected, await other.GetAsync(run.Id), strict: true);
        Assert.True(created.Created > DateTimeOffset.UtcNow.AddHours(-1));
        Assert.Null(await other.FindAsync("no\0ne"));
        Assert.Null(await other.GetAsync("none"));
    }

    [Fact]
    public async Task A_name_goes_to_one_of_those_who_race_for_it()
    {
        await using var other = await OpenAsync();

        var errors = await Task.WhenAll(Enumerable.Range(0, 8).Select(
            i => Record.ExceptionAsync(() => (i % 2 == 0 ? Store : other).CreateRunAsync("same")).AsTask()));

        Assert.Single(errors, error => error is null);
        Assert.Equal(7, errors.Count(error => error is RunExistsException));
    }

    [Fact]
    public async Task Creating_can_be_repeated_after_a_lost_reply()
    {
        var run = await Store.CreateRunAsync();

        Assert.Equal(run.Created, (await Store.CreateAsync(run, Samples.Problem)).Created);
        Assert.Single(await Store.ListAsync());
    }

    [Fact]
    public async Task A_name_that_is_a_path_is_refused() => await Assert.ThrowsAsync<ArgumentException>(() => Store.CreateRunAsync("../x"));

    [Fact]
    public async Task The_problem_comes_back_with_its_files_in_order()
    {
        var problem = new ProblemSource(
            "é.toml", "a = \"\0 😀\"\r\n", ["seed=1", "x=\"\0\""], [new("z/run.sh", [0, 255, 10], true), new("a empty", [], false)]);
        var run = await Store.CreateAsync(new RunRecord { Name = "run" }, problem);

        var stored = await Store.ReadProblemAsync(run.Id);

        Assert.Equal((problem.FileName, problem.Text), (stored.FileName, stored.Text));
        Assert.Equal(problem.Overrides, stored.Overrides);
        Assert.Equal([("z/run.sh", "00FF0A", true), ("a empty", "", false)], stored.Files.Select(f => (f.Path, Convert.ToHexString(f.Content), f.Executable)));
    }

    [Fact]
    public async Task Lists_are_oldest_first_and_servers_see_only_their_running_runs()
    {
        await Store.CreateRunAsync("c");
        var served = await Store.CreateAsync(new RunRecord { Name = "b", Unattended = true }, Samples.Problem);
        await Store.CreateAsync(new RunRecord { Name = "a", Unattended = true, Status = RunStatus.Finished }, Samples.Problem);

        Assert.Equal(["c", "b", "a"], (await Store.ListAsync()).Select(run => run.Name));
        Assert.Equal([served.Id], await Store.ListUnattendedRunningAsync());
    }

    [Fact]
    public async Task Every_claim_gets_an_epoch_of_its_own_and_only_the_last_can_commit()
    {
        var run = await Store.CreateRunAsync();

        var claims = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Store.ClaimAsync(run.Id)));

        Assert.Equal([1L, 2, 3, 4, 5], claims.Select(claim => claim!.Epoch).Order());
        await Assert.ThrowsAsync<SupersededException>(() => Store.CommitAsync(run.Id, 4, Samples.Commit(1, 3)));
        Assert.Empty(await Store.SequencesAsync(run));
        Assert.Null(await Store.ReadCheckpointAsync(run.Id));
        await Store.CommitAsync(run.Id, 5, Samples.Commit(1, 2));
        Assert.Equal([1L, 2], await Store.SequencesAsync(run));
    }

    [Fact]
    public async Task Stopping_shuts_out_the_coordinator_and_works_once()
    {
        var run = await Store.CreateRunAsync();

        Assert.True(await Store.StopAsync(run.Id, RunStatus.Cancelled));

        Assert.False(await Store.StopAsync(run.Id, RunStatus.Failed));
        Assert.Equal(RunStatus.Cancelled, (await Store.GetAsync(run.Id))!.Status);
        Assert.Null(await Store.ClaimAsync(run.Id));
        await Assert.ThrowsAsync<SupersededException>(() => Store.CommitAsync(run.Id, run.Epoch, Samples.Commit(1, 1)));
    }

    [Fact]
    public async Task Reopening_clears_the_ending_and_keeps_the_work()
    {
        var run = await Store.CreateRunAsync();
        using var held = Store.TryLock(run.Id);
        await Store.CommitAsync(run.Id, run.Epoch, Samples.Commit(1, 2) with { Ending = new(RunStatus.Failed, "failures", "nothing works") });

        var ended = (await Store.GetAsync(run.Id))!;
        await Store.ReopenAsync(ended with { EvaluationLimit = 70, Unattended = true });
        await Assert.ThrowsAsync<StoreException>(() => Store.ReopenAsync(ended));

        var reopened = (await Store.GetAsync(run.Id))!;
        Assert.Equal(
            (RunStatus.Running, null, null, 70, true, run.Epoch + 1, 2),
            (reopened.Status, reopened.StopReason, reopened.Error, reopened.EvaluationLimit, reopened.Unattended, reopened.Epoch, reopened.Progress.Evaluations));
    }

    [Fact]
    public async Task Deleting_frees_the_name_and_spares_other_runs()
    {
        var kept = await Store.CreateRunAsync("kept");
        var deleted = await Store.CreateRunAsync();
        await Store.CommitAsync(kept.Id, 0, Samples.Commit(1, 2));
        await Store.CommitAsync(deleted.Id, 0, Samples.Commit(1, 3));

        await Store.DeleteAsync(deleted.Id);

        var successor = await Store.CreateRunAsync();
        Assert.Empty(await Store.SequencesAsync(successor));
        Assert.Null(await Store.ReadCheckpointAsync(successor.Id));
        Assert.Equal([1L, 2], await Store.SequencesAsync(kept));
        await Assert.ThrowsAsync<SupersededException>(() => Store.CommitAsync(deleted.Id, 0, Samples.Commit(4, 4)));
        await Assert.ThrowsAsync<StoreException>(() => Store.ReadProblemAsync(deleted.Id));
        await Assert.ThrowsAsync<StoreException>(() => Store.ReopenAsync(deleted));
    }
}
