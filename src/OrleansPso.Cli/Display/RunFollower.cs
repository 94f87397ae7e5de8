using System.CommandLine;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Storage;

namespace OrleansPso.Cli.Display;

/// <summary>Shows a run's progress, its notices and its first failure until the run ends or the user stops watching.</summary>
/// <param name="client">Of its store.</param>
/// <param name="run">As it was last seen.</param>
/// <param name="isNew">Whether this command has started it.</param>
internal sealed class RunFollower(PsoClient client, RunSummary run, bool isNew = false)
{
    private readonly HashSet<string> _told = [.. isNew ? [] : run.Notices.Where(Phrases.IsOnlyNewsAtStart)];
    private bool _hasToldFailure = run.Failed > 0;

    /// <summary>The run as it was last seen.</summary>
    public RunSummary Run { get; private set; } = run;

    public async Task FollowAsync(ParseResult given, CancellationToken stop)
    {
        // Logs would tear a display that redraws itself.
        var live = Output.IsInteractive && !given.GetValue(Inputs.Verbose);
        var plain = new PlainProgress(client.Time, Output.Tell);
        TellNews(plain);
        try
        {
            if (Run.Status == RunStatus.Running && !stop.IsCancellationRequested)
            {
                await (live ? LiveProgress.ShowAsync(view => ShowAsync(view, stop)) : ShowAsync(plain, stop));
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The caller reports the run as it was last seen.
        }
    }

    private async Task ShowAsync(IProgressView view, CancellationToken stop)
    {
        await foreach (var latest in client.FollowAsync(Run, stop))
        {
            Run = latest;
            TellNews(view);
            if (latest.Status == RunStatus.Running)
            {
                view.Update(new ProgressFigures(latest, latest.Stop));
            }
        }
    }

    private void TellNews(IProgressView view)
    {
        foreach (var notice in Run.Notices.Where(_told.Add))
        {
            view.Tell(notice);
        }

        // At once, since it may be the first of hours of them.
        if (!_hasToldFailure && Run is { Status: RunStatus.Running, Record.Progress.LastFailure.Evaluation.Error: { } cause })
        {
            _hasToldFailure = true;
            view.Tell($"An evaluation failed, and the run goes on:\n{Phrases.Indent(cause)}");
        }
    }
}
