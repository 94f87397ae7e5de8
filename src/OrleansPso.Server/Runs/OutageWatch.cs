using Microsoft.Extensions.Logging;
using OrleansPso.Problems.Text;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Tells of an outage of the objective, and gives up on one that lasts too long.</summary>
internal sealed partial class OutageWatch(RunContext run, FailureTriage triage)
{
    private const string Over = "The outage is over, and the run goes on. Its failures were taken back, and cost no evaluation.";

    private long? _since;

    /// <summary>At the run's own time limit, or when a probe fails past the problem's patience. One that is slow may yet work.</summary>
    public RunEnding? Ending => _since is { } since && triage is { Outage: { } cause, FalseFailures: [] }
        && (run.Time.GetElapsedTime(since, triage.LastFailedProbe ?? since) >= run.Problem.Objective.Outage || run.Clock.IsUp)
            ? new(RunStatus.Failed, "outage", $"The outage did not end in time, and has cost no evaluation. Resume the run once the objective works again. It fails with: {cause}")
            : null;

    /// <summary>Adds where things stand to the totals.</summary>
    public RunProgress Note(RunProgress progress)
    {
        if (triage.Outage is not { } cause)
        {
            var wasOut = _since is not null;
            _since = null;
            return progress with { Outage = null, Notices = wasOut ? [.. progress.Notices.Union([Over])] : progress.Notices };
        }

        if (_since is null)
        {
            _since = run.Time.GetTimestamp();
            LogOutage(run.Logger, run.Record.Name, cause);
        }

        var paused = "The run is paused by an outage: even a point that has worked before now fails. It is tried again at growing intervals,"
            + $" for {Wording.Duration(run.Problem.Objective.Outage)} ([objective] outage). The failures cost no evaluation. The error: {cause}";
        return progress with { Outage = cause, HasHadOutage = true, Delays = [.. progress.Delays, paused] };
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "Run '{Run}' is paused, since its objective works on no silo: {Cause}")]
    private static partial void LogOutage(ILogger logger, string run, string cause);
}
