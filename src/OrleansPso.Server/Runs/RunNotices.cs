using System.Globalization;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Settings;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Scheduling;

namespace OrleansPso.Server.Runs;

/// <summary>What a coordinator tells the user, each thing once.</summary>
internal sealed class RunNotices(RunContext run, Dispatcher dispatcher, bool hasOneSilo)
{
    // With fewer, most points are chosen before anything has been learned.
    private const int FewestRounds = 4;

    private const int FewestEqualDraws = 8;

    private readonly ResultWatch _results = new(run.Problem, run.Record.Progress.Best);

    public void Hear(IReadOnlyList<SlotResult> results) => _results.Hear(results);

    /// <summary>Those told so far, and any that are new.</summary>
    public IReadOnlyList<string> After(IReadOnlyList<string> told, Coordinator coordinator)
    {
        var news = Slots(coordinator.Size).Concat(Convergence(coordinator)).Concat(EqualDraws(coordinator)).Concat(DroppedLimits(coordinator)).Concat(hasOneSilo ? [] : Quarantines())
            .Concat(_results.Notices(isEnding: coordinator.Stopped is not null || run.Clock.IsUp))
            .Where(notice => !told.Any(other => other.StartsWith(notice.Topic, StringComparison.Ordinal)))
            .Select(notice => notice.Topic + notice.Detail)
            .ToList();
        return news.Count == 0 ? told : [.. told, .. news];
    }

    /// <summary>Where the swarm's size and the slots are a poor match.</summary>
    private IEnumerable<Notice> Slots(int particles)
    {
        var problem = run.Problem;
        var budget = run.Record.EvaluationLimit;
        var slots = dispatcher.UsableSlots;
        if (dispatcher.Silos.Any(silo => silo.IsShortOfCores))
        {
            yield return new("A silo has fewer slots than cores:", $" an evaluation asks for {problem.Objective.Cores}, so there it runs alone, on all the slots that there are.");
        }

        var isElastic = problem.Setup.IsElastic && !problem.IsSizedAtStart;
        if (isElastic && particles > problem.Setup.Particles && budget < FewestRounds * particles)
        {
            yield return new(
                "The budget is small for so many slots:",
                $" {particles} particles spend {budget} evaluations in under {FewestRounds} rounds. For a better answer, allow more, or set [swarm] particles lower.");
        }
        else if (!isElastic && particles > 0 && slots > particles && !problem.Objective.IsCheap)
        {
            yield return new(
                "Some slots are idle:",
                $" {particles} particles can keep only {particles} of {slots} slots busy. "
                + "To use them all, set mode = \"async\" under [swarm] and give no particles: the swarm then follows the slots.");
        }
    }

    private IEnumerable<Notice> Convergence(Coordinator coordinator)
    {
        if (coordinator.Allocator.HasConverged && !run.Problem.Stop.Converged)
        {
            var best = coordinator.Answer.Results.Record.ValueFor(run.Problem.Goal);
            yield return new(
                "The run has converged:",
                string.Create(CultureInfo.InvariantCulture, $" by evaluation {coordinator.Evaluations:N0}, further searches kept finding nothing better than {best:G7}.")
                + " It goes on looking elsewhere. To end a run at this point, set converged = true under [stop].");
        }
    }

    /// <summary>A program that seeds itself with a constant gives one lucky draw again and again, and its interval shrinks to nothing.</summary>
    private IEnumerable<Notice> EqualDraws(Coordinator coordinator)
    {
        var answer = coordinator.Answer;
        var draws = answer.Best is { } best ? answer.DrawsOf(best) : null;
        if (!run.Problem.Objective.IsCheap && draws is { Count: >= FewestEqualDraws, AreAllEqual: true })
        {
            yield return new(
                "warning: every draw at the best point gave the same result:",
                " either the objective is not noisy there, or it uses a fixed seed and the answer may be luck. A program should seed itself with PSO_SEED.");
        }
    }

    private IEnumerable<Notice> DroppedLimits(Coordinator coordinator)
    {
        foreach (var reason in coordinator.SetAside)
        {
            yield return new($"The {Keyword.Of(reason)} limit was dropped:", " it was met, and you asked for more evaluations.");
        }

        if (run.Clock.Limit is null && (run.Problem.Stop.Time is not null || run.Record.Progress.TimeLimitSeconds is not null))
        {
            yield return new("The time limit was dropped:", " it was met, and you asked for more evaluations. 'pso resume --time' sets a new one.");
        }
    }

    private IEnumerable<Notice> Quarantines()
    {
        foreach (var silo in dispatcher.Silos)
        {
            if (silo.Health.Cause is { } held && (held.CouldNotStart || dispatcher.Triage.Outage is null))
            {
                yield return new($"Silo {silo.Address.Endpoint} is set aside for this run,", $" in quarantine, until a point that is known to work does so there: {held.Error}");
            }
            else if (silo.Health.State == SiloState.Returned)
            {
                yield return new($"Silo {silo.Address.Endpoint} is back from quarantine.", "");
            }
        }
    }
}

/// <summary>Something to tell, unless a notice with its topic has been told.</summary>
internal readonly record struct Notice(string Topic, string Detail);
