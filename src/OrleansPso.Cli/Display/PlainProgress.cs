namespace OrleansPso.Cli.Display;

/// <summary>Progress for a pipe or a log: a line now and then, ever more rarely.</summary>
internal sealed class PlainProgress(TimeProvider clock, Action<string> writeLine) : IProgressView
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    private long _lastLine = clock.GetTimestamp();
    private TimeSpan _pause = TimeSpan.FromSeconds(2);

    public void Tell(string message) => writeLine(message);

    public void Update(ProgressFigures figures)
    {
        if (clock.GetElapsedTime(_lastLine) >= _pause)
        {
            writeLine($"{figures.Counts}; {figures.Pace}");
            _lastLine = clock.GetTimestamp();
            _pause = _pause * 2 < LongestPause ? _pause * 2 : LongestPause;
        }
    }
}
