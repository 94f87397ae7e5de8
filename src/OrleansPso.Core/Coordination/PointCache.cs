using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Coordination;

/// <summary>Knows every point that has been evaluated, and every one that has an open trial, so that none is evaluated twice.</summary>
internal sealed class PointCache(SwarmSetup setup, TrialTable trials)
{
    // Room is set aside for the whole budget, up to 2 MB, since growing the table is most of its cost.
    private const int MostExpected = 1 << 18;

    private FingerprintTable<Entry> _table = new(ExpectedPoints(setup));

    public void Prefetch(Fingerprint point) => _table.Prefetch(point);

    /// <summary>The place of a point. If that is new, the caller must give it a trial to <see cref="Await"/>.</summary>
    public int FindOrAdd(Fingerprint point, out bool isNew) => _table.FindOrAdd(point, out isNew);

    /// <summary>Null if the point has its result.</summary>
    public OpenTrial? OpenTrialAt(int place) => _table[place].Value.IsOpen ? trials.Find(_table[place].Value.Trial) : null;

    public Fitness FitnessAt(int place) => _table[place].Value.Fitness;

    public void Await(int place, OpenTrial trial)
    {
        trial.CacheEntry = place;
        _table[place].Value = Entry.Awaiting(trial);
    }

    /// <summary>Stores the result of a trial that it awaits.</summary>
    public void Settle(OpenTrial trial, Fitness fitness) => _table[trial.CacheEntry].Value = new(fitness);

    /// <summary>Stores a result unless the point has one, or an open trial.</summary>
    public void Remember(Fingerprint point, Fitness fitness)
    {
        var place = _table.FindOrAdd(point, out var isNew);
        if (isNew)
        {
            _table[place].Value = new(fitness);
        }
    }

    /// <summary>As <see cref="Remember"/>, but it replaces a failure too.</summary>
    public void Correct(Fingerprint point, Fitness fitness)
    {
        var place = _table.FindOrAdd(point, out var isNew);
        if (isNew || !_table[place].Value.IsOpen)
        {
            _table[place].Value = new(fitness);
        }
    }

    /// <summary>Forgets all results, and keeps only the points of the open trials.</summary>
    public void Forget()
    {
        _table = new(setup.Particles);
        foreach (var trial in trials.InOrder().Where(trial => trial.Origin != TrialOrigin.Retry))
        {
            Await(FindOrAdd(Fingerprint.Of(trial.Point), out _), trial);
        }
    }

    private static int ExpectedPoints(SwarmSetup setup) => (int)Math.Min(setup.Stop.Evaluations ?? ((setup.Stop.Iterations ?? 1.0) * setup.Particles), MostExpected);

    /// <summary>No fitness is NaN, so that marks a point without a result, and the violation's room holds its trial's number.</summary>
    private readonly record struct Entry(Fitness Fitness)
    {
        public bool IsOpen => double.IsNaN(Fitness.Value);

        public long Trial => (long)Fitness.Violation;

        public static Entry Awaiting(OpenTrial trial) => new(new Fitness(double.NaN, trial.Number));
    }
}
