using OrleansPso.Cli.Display;
using OrleansPso.Client;
using OrleansPso.Client.Runs;
using OrleansPso.Problems.Parsing;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Cli.Tests;

public sealed class ProgressTests : Workspace
{
    private static readonly RunSummary Quarter = new(
        new RunRecord { Name = "run", EvaluationLimit = 400, Progress = new() { Evaluations = 100, Iterations = 5, ElapsedSeconds = 30 } },
        ProblemOutline.Of(ProblemLoader.Parse(new("bowl.toml", Bowl, [], []))));

    [Fact]
    public void The_time_left_is_that_of_the_limit_that_comes_first()
    {
        Assert.Equal("30 s so far, about 1 min 30 s left", new ProgressFigures(Quarter, new()).Pace);
        Assert.Equal("30 s so far, about 30 s left", new ProgressFigures(Quarter, new() { Iterations = 10 }).Pace);
        Assert.Equal("30 s so far, up to 10 s left", new ProgressFigures(Quarter, new() { Time = TimeSpan.FromSeconds(40), Target = 0 }).Pace);
        Assert.Equal(0.25, new ProgressFigures(Quarter, new() { Iterations = 2 }).Fraction);
    }

    [Fact]
    public void A_log_gets_a_few_lines_at_first_and_then_one_every_five_minutes()
    {
        var (clock, printedAt) = (new SteppedClock(), new List<long>());
        var view = new PlainProgress(clock, _ => printedAt.Add(clock.Seconds));

        for (; clock.Seconds < 1200; clock.Seconds++)
        {
            view.Update(new ProgressFigures(Quarter, new()));
        }

        Assert.Equal([2L, 6, 14, 30, 62, 126, 254, 510, 810, 1110], printedAt);
    }

    [Fact]
    public async Task A_terminal_gets_a_live_display_and_its_cursor_back()
    {
        Needs.Linux();
        Needs.Program("script");
        using var terminal = Pso.StartShell(
            Folder.Path, """TERM=xterm script --quiet --return --flush --command '"$HOST" "$PROGRAM" run gated.toml --slots 1' /dev/null""");

        await Eventually.True(() => terminal.Stdout.Contains("2 of 8 evaluations, 0 failed, best 1.", StringComparison.Ordinal) || terminal.HasExited);
        OpenGate();

        var screen = (await terminal.WaitForExitAsync()).Expect().Stdout;
        screen.Mentions("━", "25%", "left", "Best value: 1");
        Assert.True(screen.LastIndexOf("\u001b[?25h", StringComparison.Ordinal) > screen.LastIndexOf("\u001b[?25l", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_first_failure_leaves_nothing_of_the_live_display_behind_it()
    {
        Needs.Program("tmux");
        Folder.Write("gated.sh", """
            mkdir "$2/first" 2>/dev/null && { echo 1; exit; }
            while [ -d "$2" ] && [ ! -e "$2/gate" ]; do sleep 0.05; done
            mkdir "$2/second" 2>/dev/null && { echo no >&2; exit 1; }
            while [ -d "$2" ]; do sleep 0.05; done
            """);
        const string Script = """
            t() { tmux -S tmux.socket "$@"; }
            shows() { until t capture-pane -p | grep -q "$1"; do sleep 0.1; done; }
            t new-session -d -x 200 -y 30 "'$HOST' '$PROGRAM' run gated.toml --slots 1"
            shows "1 of 8 evaluations"; touch gate; shows "1 failed"; t capture-pane -p; t kill-server
            """;

        var screen = (await ShellAsync(Script)).Stdout.Split('\n', StringSplitOptions.TrimEntries);

        Assert.Equal(["An evaluation failed, and the run goes on:", "The command exited with code 1."], screen.SkipWhile(line => !line.StartsWith("An eval", StringComparison.Ordinal)).Take(2));
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
