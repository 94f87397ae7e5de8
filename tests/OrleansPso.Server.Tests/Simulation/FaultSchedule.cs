using OrleansPso.Client;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Runs;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;
using static OrleansPso.Server.Tests.UnreliableStore;

namespace OrleansPso.Server.Tests;

/// <summary>
/// One run through faults drawn from a seed: lost, late and doubled messages, dead and frozen silos, rival coordinators, errors of the store,
/// and outages of the objective. The coordinator, the slots and the SQLite store are the real ones.
/// </summary>
internal sealed class FaultSchedule : ISimulatedWorld, ISiloDirectory, IDisposable
{
    private const int Budget = 90;
    private const double SecondsToDeclareDead = 18;

    private static readonly string[] Swarms = ["", "particles = 12", "method = 'classic'\nparticles = 8\ntopology = 'ring'", "mode = 'async'", "mode = 'async'\nparticles = 5"];

    private readonly IRunStore _store;
    private readonly bool _breaksFence;
    private readonly bool _hasFailingRegion;
    private readonly Problem _problem;
    private readonly DedicatedThreads _threads = new();
    private readonly List<SimulatedSilo> _silos = [];
    private readonly List<(RunSession Session, SimulatedSilo Host, Task Running)> _coordinators = [];
    private readonly List<Task> _started = [];
    private readonly List<JournalEntry> _committed = [];
    private RunRecord _run;
    private bool _isStoreDown;

    /// <param name="store">For this run among others.</param>
    /// <param name="seed">Decides the problem and the faults.</param>
    /// <param name="breaksFence">Lets a coordinator that has been replaced go on committing, to show that the checks notice.</param>
    public FaultSchedule(IRunStore store, int seed, bool breaksFence = false)
    {
        (_store, _breaksFence, Random) = (store, breaksFence, new(seed));
        _hasFailingRegion = Random.Next(2) == 0;
        var text = $"seed = {seed}\nstop.evaluations = {Budget}\nvariables.x = {{ min = -5, max = 5, size = 3 }}\nobjective.command = ['none']\n[swarm]\n{Swarms[seed % Swarms.Length]}";
        _problem = ProblemLoader.Parse(new("schedule.toml", text, [], []));
        _run = Wait(() => store.CreateAsync(new RunRecord { Name = $"schedule-{Guid.NewGuid():N}", EvaluationLimit = Budget }, _problem.Pin()));
    }

    public Random Random { get; }

    public SimulatedTime Time { get; } = new();

    public bool IsOutage { get; private set; }

    /// <summary>How often each kind of fault has struck.</summary>
    public Dictionary<string, int> Faults { get; } = [];

    private List<SimulatedSilo> Awake => _silos.FindAll(silo => !silo.IsFrozen && !silo.IsDeclaredDead);

    /// <summary>Returns the promises that were broken.</summary>
    public List<string> Run()
    {
        var hasEnded = Time.Run(DriveAsync, TimeSpan.FromHours(1));
        _started.Find(task => task.IsFaulted)?.GetAwaiter().GetResult();
        var (run, results) = (Wait(() => _store.GetAsync(_run.Id))!, Wait(() => _store.ReadByIterationAsync(_run.Id).ToListAsync().AsTask()));
        var lines = results.ConvertAll(Line);
        (bool Holds, string Otherwise)[] promises =
        [
            (hasEnded && run is { Status: RunStatus.Finished, StopReason: "evaluations" }, $"the run has not finished: {run.Status} {run.StopReason} {run.Error}"),
            (results.Count == Budget && run.Progress.Evaluations == Budget, $"the budget does not hold: {results.Count} results, counted as {run.Progress.Evaluations}"),
            (results.DistinctBy(entry => Fingerprint.Of(entry.Point)).Count() == results.Count, "a point counts twice"),
            (results.DistinctBy(entry => entry.Trial).Count() == results.Count, "two results have one number"),
            (!_committed.Where(entry => entry.Evaluation.Status == TrialState.Ok).Select(Line).Except(lines).Any(), "a committed result is lost"),
            (results.TrueForAll(entry => entry.Evaluation.Status == Evaluate(entry.Point).Status), "a failure of an outage counts"),
            (_problem.Setup.Mode == SwarmMode.Async || lines.SequenceEqual(UndisturbedHistory()), "the history has changed"),
        ];
        return [.. promises.Where(promise => !promise.Holds).Select(promise => promise.Otherwise)];
    }

    public Evaluation Evaluate(double[] x) => _hasFailingRegion && x[0] > 1.5
        ? Evaluation.Failure("diverged")
        : new(TrialState.Ok, x.Sum(each => ((each - 1) * (each - 1)) + Math.Sin(3 * each)), 0, null, null, null, null);

    public Evaluation Evaluate(LaunchRequest request) => Evaluate(request.Point);

    public double DrawSeconds() => Random.NextDouble() * (IsOutage ? 0.5 : 4);

    public void Start(Task background) => _started.Add(background);

    /// <summary>A call that gets no answer is as good as one that is told to come back later.</summary>
    public async Task<WorkReply> SendAsync(SlotReport report)
    {
        if (Strikes("lost message", 0.03))
        {
            return WorkReply.Later;
        }

        if (Strikes("doubled message", 0.03))
        {
            Start(DeliverAsync(report, after: 10 * Random.NextDouble()));
        }

        var isLate = Strikes("late message", 0.03);
        var call = DeliverAsync(report, after: isLate ? 6 * Random.NextDouble() : 0);
        Start(call);
        return await Task.WhenAny(call, Time.PassAsync(3)) == call && !Strikes("lost message", 0.03) ? await call : WorkReply.Later;
    }

    public bool IsDead(SiloAddress silo) => _silos.Find(each => each.Address.Equals(silo))!.IsDeclaredDead;

    public void Wake(SiloAddress silo, string runId) => Awake.Find(each => each.Address.Equals(silo))?.Wake();

    public Task<List<SlotReport>> SurveyAsync(string runId, Retrier retrier, CancellationToken cancellation) => Task.FromResult(Awake.ConvertAll(silo => silo.Survey()));

    public void Dispose()
    {
        _silos.ForEach(silo => silo.Dispose());
        _threads.Dispose();
    }

    private static string Line(JournalEntry entry) => Line(entry.Id, entry.Point);

    private static string Line(TrialId id, double[] point) => $"{id} {Fingerprint.Of(point)}";

    private IEnumerable<string> UndisturbedHistory()
    {
        for (var swarm = new LocalSwarm(_problem.Setup); swarm.Ask() is { } state;)
        {
            yield return Line(state.Id, state.Point);
            swarm.Coordinator.Record(state, Outcome.Of(Evaluate(state.Point).FitnessFor(Goal.Minimize)));
        }
    }

    private bool Strikes(string fault, double chance)
    {
        var strikes = Random.NextDouble() < chance;
        Faults[fault] = Faults.GetValueOrDefault(fault) + (strikes ? 1 : 0);
        return strikes;
    }

    private async Task DriveAsync()
    {
        for (var silos = Random.Next(1, 4); silos > 0; silos--)
        {
            AddSilo();
        }

        while (_run.Status == RunStatus.Running)
        {
            var isOrphaned = _coordinators is not [.., { Host.IsDeclaredDead: false, Running.IsCompleted: false }];
            if (Awake is [_, ..] awake && !_isStoreDown && (isOrphaned || Strikes("rival coordinator", 0.02)))
            {
                Coordinate(awake[Random.Next(awake.Count)]);
            }

            StrikeAtRandom();
            await Time.PassAsync(1);
        }
    }

    private void StrikeAtRandom()
    {
        var victim = Awake is [_, ..] awake ? awake[Random.Next(awake.Count)] : null;
        if (victim is not null && Strikes("dead silo", 0.01))
        {
            Start(FreezeAsync(victim, double.PositiveInfinity));
        }
        else if (victim is not null && Strikes("frozen silo", 0.015))
        {
            Start(FreezeAsync(victim, 30 * Random.NextDouble()));
        }

        if (!_isStoreDown && Strikes("store outage", 0.01))
        {
            Start(BreakStoreAsync());
        }

        // Only a point that has worked can show an outage, and the last evaluations of a run are too few for a streak.
        if (!IsOutage && _run.Progress is { Best: not null, Outage: null, Evaluations: < Budget / 2 } && Strikes("outage of the objective", 0.04))
        {
            Start(BreakObjectiveAsync());
        }
    }

    private void AddSilo() => _silos.Add(new SimulatedSilo(this, _silos.Count + 1, Random.Next(1, 5)));

    private async Task FreezeAsync(SimulatedSilo silo, double seconds)
    {
        silo.IsFrozen = true;
        await Time.PassAsync(Math.Min(seconds, SecondsToDeclareDead));
        if (seconds > SecondsToDeclareDead)
        {
            silo.IsDeclaredDead = true;
            AddSilo();
            await Time.PassAsync(Math.Min(seconds - SecondsToDeclareDead, 1));
        }

        // One that wakes up dead goes on for a moment before it finds out.
        silo.IsFrozen = double.IsInfinity(seconds);
        await Time.PassAsync(silo.IsDeclaredDead ? 5 : 0);
        silo.IsFrozen |= silo.IsDeclaredDead;
    }

    private async Task BreakStoreAsync()
    {
        _isStoreDown = true;
        await Time.PassAsync(20 * Random.NextDouble());
        _isStoreDown = false;
    }

    /// <summary>It lasts until the run has noticed. A shorter one can't be told from points that fail.</summary>
    private async Task BreakObjectiveAsync()
    {
        IsOutage = true;
        await Time.UntilAsync(() => _run.Progress.Outage is not null);
        await Time.PassAsync(30 * Random.NextDouble());
        IsOutage = false;
    }

    /// <summary>While an old coordinator lives, some calls still reach it.</summary>
    private async Task<WorkReply> DeliverAsync(SlotReport report, double after)
    {
        await Time.PassAsync(after);
        var reachable = _coordinators.FindAll(each => !each.Running.IsCompleted && !each.Host.IsFrozen);
        return reachable.Count > 0 && reachable[Random.Next(reachable.Count)].Session.Exchange is { } exchange ? await exchange.ExchangeAsync(report) : WorkReply.Later;
    }

    private void Coordinate(SimulatedSilo host)
    {
        if (Wait(() => _store.ClaimAsync(_run.Id)) is not { } claimed)
        {
            return;
        }

        var client = new PsoClient(new UnreliableStore(_store, FailAtRandom, (epoch, commit) => CommitAsync(host, epoch, commit)));
        _run = claimed;
        var session = SimulatedSession.Create(claimed, client, this, _threads, Time, () => Strikes("lost grain", 0.01));
        _coordinators.Add((session, host, session.RunAsync(CancellationToken.None)));
    }

    private async Task CommitAsync(SimulatedSilo host, long epoch, RunCommit commit)
    {
        await host.ThawedAsync();
        FailAtRandom();
        Task.Run(() => _store.CommitAsync(_run.Id, _breaksFence ? _run.Epoch : epoch, commit)).GetAwaiter().GetResult();
        _committed.AddRange(commit.Events.OfType<JournalEntry>());
        _run = _run with { Progress = commit.Progress, Status = commit.Ending?.Status ?? _run.Status };

        // The answer may be lost too.
        FailAtRandom();
    }

    private void FailAtRandom()
    {
        if (_isStoreDown || Strikes("store error", 0.01))
        {
            throw new StoreException("The database is away.", isTransient: true);
        }
    }
}
