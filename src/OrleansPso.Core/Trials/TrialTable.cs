using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Trials;

/// <summary>All the open trials of a run. It gives each its number, and lets them go oldest first.</summary>
internal sealed class TrialTable
{
    private readonly Dictionary<long, OpenTrial> _byNumber = [];
    private readonly Queue<OpenTrial> _proposed = new();
    private readonly Queue<OpenTrial> _putBack = new();
    private OpenTrial?[] _ofParticle = [];

    /// <summary>The highest that has been given out.</summary>
    public long LastNumber { get; set; }

    /// <summary>How many are waiting or running, and so count against the budget. Retries don't.</summary>
    public int Taken { get; private set; }

    /// <summary>How many would each cost an evaluation.</summary>
    public int Count => Taken + _proposed.Count + _putBack.Count;

    public int Retries => _byNumber.Count - Count;

    /// <summary>By their numbers.</summary>
    public List<OpenTrial> InOrder() => [.. _byNumber.Values.OrderBy(trial => trial.Number)];

    public OpenTrial? Find(long number) => _byNumber.GetValueOrDefault(number);

    /// <summary>Null also if the number is now that of another point.</summary>
    public OpenTrial? Find(TrialId id, double[] point) => Find(id.Number) is { } trial && trial.IsAt(id, point) ? trial : null;

    /// <summary>The one that a particle has proposed.</summary>
    public OpenTrial? OfParticle(int particle) => _ofParticle.ElementAtOrDefault(particle) is { State: <= TrialState.Running } trial ? trial : null;

    public void Grow(int particles) => Array.Resize(ref _ofParticle, particles);

    /// <summary>Opens a trial for the point that a particle has moved to.</summary>
    public OpenTrial Propose(TrialId id, double[] point, NeighborhoodId? neighborhood)
    {
        // Launches point to their trial, so a row that has had any is not used again.
        if (_ofParticle[id.Particle] is not { Launches.Count: 0 } trial)
        {
            trial = new OpenTrial(TrialOrigin.Particle);
            _ofParticle[id.Particle] = trial;
        }

        trial.Id = id;
        trial.Point = point;
        trial.Neighborhood = neighborhood;
        trial.Twins.Clear();
        return AddProposed(trial);
    }

    /// <summary>Opens a trial that no particle waits for.</summary>
    public OpenTrial ProposeFromOutside(ProposedTrial proposed) => AddProposed(new(TrialOrigin.Outside) { Id = proposed.Id, Point = proposed.Point });

    /// <summary>Opens a failed trial again. No budget or criterion holds it back.</summary>
    public OpenTrial Retry(ProposedTrial failed, NeighborhoodId? neighborhood, long failurePosition)
    {
        var trial = new OpenTrial(TrialOrigin.Retry)
        {
            Id = failed.Id,
            Point = failed.Point,
            State = TrialState.Waiting,
            Neighborhood = neighborhood,
            FailurePosition = failurePosition,
        };
        _byNumber.Add(trial.Number, trial);
        return trial;
    }

    /// <summary>Lets the oldest proposed trial go. Null if there is none.</summary>
    public OpenTrial? Take()
    {
        if (!_putBack.TryDequeue(out var trial) && !_proposed.TryDequeue(out trial))
        {
            return null;
        }

        trial.State = TrialState.Waiting;
        Taken++;
        return trial;
    }

    /// <summary>A trial that was taken has not been evaluated after all. It is the first to be taken again.</summary>
    public void PutBack(OpenTrial trial)
    {
        trial.State = TrialState.Proposed;
        Taken--;
        _putBack.Enqueue(trial);
    }

    /// <summary>Ends a trial that was taken.</summary>
    public void Close(OpenTrial trial, TrialState end)
    {
        if (trial.State is not (TrialState.Waiting or TrialState.Running))
        {
            throw new InvalidOperationException($"Trial {trial.Number} can't end, since it is {Keyword.Of(trial.State)}.");
        }

        trial.State = end;
        _byNumber.Remove(trial.Number);
        if (trial.Origin != TrialOrigin.Retry)
        {
            Taken--;
        }
    }

    /// <summary>
    /// Takes over from the table of a swarm that has been rebuilt: its retries, and the launches of the trials that both have.
    /// Returns the launches that are left without a trial.
    /// </summary>
    public List<Launch> TakeOver(TrialTable earlier)
    {
        var orphans = new List<Launch>();
        foreach (var old in earlier.InOrder())
        {
            if (old.Origin == TrialOrigin.Retry)
            {
                _byNumber.Add(old.Number, old);
            }
            else if (Find(old.Id, old.Point) is { State: TrialState.Waiting } same)
            {
                same.State = old.State;
                same.Launches.AddRange(old.Launches);
                same.Launches.ForEach(launch => launch.Trial = same);
            }
            else if (old.CurrentLaunch is { } orphan)
            {
                orphans.Add(orphan);
            }
        }

        return orphans;
    }

    public void AbandonAll()
    {
        foreach (var trial in _byNumber.Values)
        {
            trial.State = TrialState.Abandoned;
        }

        _byNumber.Clear();
        _proposed.Clear();
        _putBack.Clear();
        Taken = 0;
    }

    /// <summary>Gives the open trials the numbers after one, in their order.</summary>
    public void RenumberAfter(long number)
    {
        var trials = InOrder();
        _byNumber.Clear();
        LastNumber = number;
        foreach (var trial in trials)
        {
            trial.Id = trial.Id with { Number = ++LastNumber };
            _byNumber.Add(trial.Number, trial);
        }
    }

    private OpenTrial AddProposed(OpenTrial trial)
    {
        trial.State = TrialState.Proposed;
        LastNumber = Math.Max(LastNumber, trial.Number);
        _byNumber.Add(trial.Number, trial);
        _proposed.Enqueue(trial);
        return trial;
    }
}
