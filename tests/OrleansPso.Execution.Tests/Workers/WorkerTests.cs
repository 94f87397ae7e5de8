using OrleansPso.Core.Trials;

namespace OrleansPso.Execution.Tests;

public sealed class WorkerTests
{
    [Fact]
    public async Task One_process_serves_many_points_among_stray_lines_and_ends_with_the_host()
    {
        using var rig = Worker("""echo "step 1 of 2"; echo "{'debug': 1}"; echo 5 >&2; echo; echo "{\"value\": $x, \"n\": 1}" """, after: """touch "$SHARED/closed"; sleep 600""");

        Assert.Equal(Enumerable.Range(0, 500).Select(x => x / 8.0), Enumerable.Range(0, 500).Select(x => rig.ValueAt(x / 8.0)));
        Assert.Equal("""{"n":1}""", rig.Evaluate(0).Outputs);

        rig.Host.Dispose();
        await rig.AllEnded(1);
        Assert.True(File.Exists(rig.Folder.PathOf("closed")));
        Assert.False(Directory.Exists(rig.Work));
    }

    [Fact]
    public async Task There_is_a_worker_for_each_evaluation_in_progress()
    {
        using var rig = Worker("""until [ $(wc -l < "$SHARED/pids") -ge 4 ]; do sleep 0.02; done; echo $x""");

        Assert.Equal([1, 2, 3, 4], (await rig.EvaluateAtOnce([1, 2, 3, 4])).Select(evaluation => evaluation.Value));
        Assert.Equal([5, 6, 7, 8], (await rig.EvaluateAtOnce([5, 6, 7, 8])).Select(evaluation => evaluation.Value));
        Assert.Equal(4, rig.Lines("pids").Length);
    }

    [Theory]
    [InlineData("echo 'out of memory' >&2; exit 9", "code 9 before it answered.\ncommand: sh sim.sh\nstderr: out of memory", 2)]
    [InlineData("echo oops", "waits for more input", 2)]
    [InlineData("echo nan", "not a finite number", 1)]
    [InlineData("echo 1,5", "ambiguous", 1)]
    [InlineData("""echo '{"error": "diverged"}'""", "diverged", 1)]
    public void A_bad_answer_fails_one_point_and_a_broken_worker_is_replaced(string atOne, string cause, int processes)
    {
        using var rig = Worker($"if [ $x = 1.0 ]; then {atOne}; else echo $x; fi");

        Assert.Equal(5, rig.ValueAt(5));
        Assert.Contains(cause, rig.ErrorAt(1));
        Assert.Equal(2, rig.ValueAt(2));
        Assert.Equal(processes, rig.Lines("pids").Length);
    }

    [Fact]
    public void A_late_answer_is_not_taken_for_the_next_point()
    {
        using var rig = Worker("[ $x = 1.0 ] && sleep 600; echo $x", "timeout = '2s'");

        Assert.Equal(TrialState.Timeout, rig.Evaluate(1).Status);
        Assert.Equal(2, rig.ValueAt(2));
    }

    [Fact]
    public void A_worker_may_leave_after_an_answer()
    {
        using var rig = Worker("echo $x; sleep 0.1; break");

        Assert.Equal([1, 2, 3], [rig.ValueAt(1), rig.ValueAt(2), rig.ValueAt(3)]);
    }

    [Fact]
    public void Two_answers_to_one_point_are_reported_rather_than_crossed()
    {
        using var rig = Worker("printf '%s\\n%s\\n' $x $x");
        rig.ValueAt(1);

        Assert.Contains("more than one answer", rig.ErrorAt(2));
    }

    private static Rig Worker(string answer, string settings = "", string after = "")
    {
        Needs.Linux();
        var script = $$"""
            echo $$ >> "$SHARED/pids"; echo "Loading model 2.1..."
            while read -r line; do x=${line#*:}; x=${x%?}; {{answer}}
            done
            {{after}}
            """;
        return Rig.Shell(script, settings, kind: "worker");
    }
}
