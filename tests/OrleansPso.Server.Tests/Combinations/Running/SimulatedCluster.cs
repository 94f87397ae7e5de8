using OrleansPso.Client;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Runs;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage.Runs;
using static OrleansPso.Server.Tests.UnreliableStore;

namespace OrleansPso.Server.Tests;

/// <summary>The silos of one run, from a start or a resume until they all stop.</summary>
internal sealed class SimulatedCluster(DrawnRun run, Random random) : ISimulatedWorld, ISiloDirectory, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(20);

    private readonly DedicatedThreads _threads = new();
    private readonly List<SimulatedSilo> _silos = [];
    private readonly List<Task> _started = [];

    // Null while no coordinator lives.
    private RunSession? _session;

    public SimulatedTime Time { get; } = new();

    public bool IsOutage => false;

    /// <summary>The trials that a silo works on, or whose results it has not heard to be safe.</summary>
    public List<long> Held => [.. _silos.Select(silo => silo.Survey()).SelectMany(report => report.Holding.Concat(report.Results.Select(result => result.Request.Key)))];

    /// <summary>Runs coordinators until the run ends, or something other than the death of one interrupts it.</summary>
    public void Run()
    {
        var hasEnded = Time.Run(DriveAsync, Patience);
        _started.Find(task => task.IsFaulted)?.GetAwaiter().GetResult();
        if (!hasEnded)
        {
            throw new TimeoutException($"The run has not ended after {Patience.TotalMinutes} minutes on the simulated clock.");
        }
    }

    public void Start(Task background) => _started.Add(background);

    public async Task<WorkReply> SendAsync(SlotReport report)
    {
        if (_session?.Exchange is not { } exchange)
        {
            return WorkReply.Later;
        }

        var reply = await exchange.ExchangeAsync(report);
        foreach (var request in reply.Work.SelectMany(bundle => bundle))
        {
            run.Program.Launch(request);
        }

        return reply;
    }

    /// <summary>A few take far longer, so that many results overtake them.</summary>
    public double DrawSeconds() => random.NextDouble() * (random.Chance(0.05) ? 1.5 : 0.3);

    public Evaluation Evaluate(LaunchRequest request) => run.Program.Finish(request);

    public bool IsDead(SiloAddress silo) => false;

    public void Wake(SiloAddress silo, string runId) => _silos.Find(each => each.Address.Equals(silo))?.Wake();

    public Task<List<SlotReport>> SurveyAsync(string runId, Retrier retrier, CancellationToken cancellation) => Task.FromResult(_silos.ConvertAll(silo => silo.Survey()));

    public void Dispose()
    {
        _silos.ForEach(silo => silo.Dispose());
        _threads.Dispose();
    }

    private async Task DriveAsync()
    {
        for (var number = 1; number <= run.Draw.Silos; number++)
        {
            _silos.Add(new(this, number, slots: (run.Draw.Slots + number - 1) / run.Draw.Silos));
        }

        while (Wait(() => run.Store.ClaimAsync(run.Id)) is { } claimed)
        {
            if (await CoordinateAsync(claimed) != InterruptionKind.CoordinatorKilled)
            {
                return;
            }
        }
    }

    /// <summary>Returns how it was killed, if it was.</summary>
    private async Task<InterruptionKind?> CoordinateAsync(RunRecord claimed)
    {
        var killed = new TaskCompletionSource<InterruptionKind>(TaskCreationOptions.RunContinuationsAsynchronously);
        var client = new PsoClient(new UnreliableStore(run.Store, mayFail: () => { }, (epoch, commit) => CommitAsync(epoch, commit, killed)));
        _session = SimulatedSession.Create(claimed, client, this, _threads, Time, () => random.Chance(run.Draw.ChanceToLoseGrain));
        var running = _session.RunAsync(CancellationToken.None);
        await Time.UntilAsync(() => running.IsCompleted || killed.Task.IsCompleted);
        return killed.Task.IsCompleted ? await killed.Task : null;
    }

    private async Task CommitAsync(long epoch, RunCommit commit, TaskCompletionSource<InterruptionKind> killed)
    {
        if (killed.Task.IsCompleted)
        {
            await NeverAsync();
        }

        var interruption = run.TakeInterruption(commit.Progress.Results);
        if (interruption is { Kind: InterruptionKind.Cancelled })
        {
            // The store then refuses the commit.
            Wait(() => run.Client.CancelAsync(run.Name));
        }

        if (interruption is not { Kind: not InterruptionKind.Cancelled, LosesCommit: true })
        {
            Task.Run(() => run.Store.CommitAsync(run.Id, epoch, commit)).GetAwaiter().GetResult();
        }

        if (interruption is { Kind: not InterruptionKind.Cancelled })
        {
            _session = null;
            killed.SetResult(interruption.Kind);
            await NeverAsync();
        }
    }

    private static Task NeverAsync() => new TaskCompletionSource().Task;
}
