namespace OrleansPso.Cli.Display;

/// <summary>Shows a run on stderr while it goes on.</summary>
internal interface IProgressView
{
    /// <summary>A line that stays.</summary>
    void Tell(string message);

    void Update(ProgressFigures figures);
}
