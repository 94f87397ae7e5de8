using OrleansPso.Core.Trials;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Execution.Tests;

public sealed class StepsAndSeriesTests
{
    [Fact]
    public void Steps_run_in_order_in_one_directory_and_patterns_see_them_all()
    {
        Needs.Unix();
        using var rig = new Rig("""
            command = [["sh", "-c", "echo {{x}} > mesh; printf cells=12"], ["sh", "-c", "echo stress=$(cat mesh)"]]
            value = "cells + stress"
            [outputs]
            cells = 'cells=(\S+)'
            stress = '^stress=(\S+)'
            """);

        Assert.Equal(15, rig.ValueAt(3));
    }

    [Theory]
    [InlineData("['sh', '-c', 'echo no mesh >&2; exit 3'], ['echo', '1']", "Step 1 of the command exited with code 3")]
    [InlineData("['echo', '1'], ['true']", "printed nothing")]
    public void Only_the_last_step_can_answer_and_only_if_all_succeed(string steps, string cause)
    {
        Needs.Unix();
        using var rig = new Rig($"command = [{steps}]");

        Assert.Contains(cause, rig.ErrorAt(0));
    }

    [Fact]
    public void The_steps_share_one_timeout()
    {
        Needs.Unix();
        using var rig = new Rig($"command = [{string.Concat(Enumerable.Repeat("['sleep', '0.05'], ", 400))}['echo', '1']]\ntimeout = 1");

        Assert.Equal(TrialState.Timeout, rig.Evaluate(0).Status);
    }

    [Theory]
    [InlineData("mesh a.geo && solve a", """[["mesh", "a.geo"], ["solve", "a"]]""")]
    [InlineData("solve a | tail -1", """["sh", "-c", "solve a | tail -1"]""")]
    public void A_line_for_a_shell_is_told_what_it_would_be_here(string line, string advice) =>
        AssertRefused(() => Read($"variables.x = 1\nobjective.command = '{line}'"), "p.toml:2", advice);

    [Fact]
    public void A_word_that_is_only_somewhat_like_a_key_gets_the_list_of_keys() => AssertRefused(() => Read(Simulated + "replicates = 3"), "p.toml:6", "expected one of");

    [Fact]
    public async Task Evaluations_at_once_have_slots_of_their_own_and_seeds_that_the_run_repeats()
    {
        const string Script = """
            echo $PSO_SLOT $PSO_CORES >> $SHARED/slots
            while [ $(wc -l < $SHARED/slots) -lt 3 ]; do sleep 0.02; done
            echo $PSO_SEED
            """;
        using var rig = Rig.Shell(Script, "cores = 2");

        var seeds = (await rig.EvaluateAtOnce([0, 0, 0])).Select(evaluation => evaluation.Value).ToList();

        Assert.Equal(["0 2", "1 2", "2 2"], rig.Lines("slots").Order());
        Assert.Equal(3, seeds.Where(seed => seed is >= 1 and <= int.MaxValue).Distinct().Count());
        using var again = rig.NewHost();
        Assert.Contains(again.Evaluate(new(3, 1, 2), [9], default).Value, seeds);
    }

    [Theory]
    [InlineData("[outputs]\nloss = 'loss: (\\S+)'")]
    [InlineData("[outputs]\nloss = 'loss:\\D*([0-9.]+)'")]
    [InlineData("[outputs]\nloss = '\\e\\[36m([0-9.]+)'")]
    [InlineData("")]
    public void Colour_codes_are_stripped_unless_a_pattern_asks_for_them(string outputs)
    {
        using var rig = Rig.Shell("""printf '\033]0;title\007\033[1mloss:\033(B\033[0m \033[36m%s\033[0m\n\033[1;32m%s\033[K\n\033[0m' $1 $1""", outputs);

        Assert.Equal(0.25, rig.ValueAt(0.25));
    }

    [Theory]
    [InlineData("""{"value": Infinity}""", "", "The value is Infinity")]
    [InlineData("""{"gain": -Infinity}""", "value = 'gain'", "holds -Infinity")]
    public void Infinity_is_called_that(string answer, string settings, string cause)
    {
        using var rig = Rig.Shell($"echo '{answer}'", settings);

        Assert.Contains(cause, rig.ErrorAt(0));
    }

    [Fact]
    public void A_constraint_over_all_matches_sees_every_row()
    {
        using var rig = Rig.Shell("printf ' 1 -90\\n 2 70\\n 3 1\\n'", "value = 'x'\n[outputs]\ns = { pattern = '^ +\\d+ +(\\S+)', all = true }\n[constraints]\nc = 'max(abs(s)) <= 25'");

        var trace = rig.Host.Trace([0], default);

        Assert.Equal((65, """{"s":[-90,70,1]}"""), (trace.Evaluation.Violation, trace.Evaluation.Outputs));
        Assert.Equal(["s: 3 lines matched in stdout"], trace.Counts);
    }

    [Fact]
    public void A_long_series_is_used_in_full_but_stored_in_bounded_size()
    {
        using var rig = Rig.Shell(
            """awk -v x=$1 'BEGIN { print "t v"; for (i = 0; i < 50000; i++) print i, x * i }' > sim.txt""",
            "residuals = 'interp(obs.t, sim.t, sim.v) - obs.v'\n[data]\nobs = 'obs.csv'\n[outputs]\nsim = { file = 'sim.txt', table = true }");
        rig.Folder.Write("obs.csv", "t,v\n" + string.Concat(Enumerable.Range(0, 20_000).Select(i => $"{2 * i}.5,{(4 * i) + 4}\n")));

        var (best, worse) = (rig.Evaluate(2), rig.Evaluate(3));

        Assert.Equal(9 * 20_000, best.Value, 1e-3);
        Assert.Equal("""{"sim":"(100,000 numbers, not stored)"}""", best.Outputs);
        Assert.InRange(best.Bytes, 33_000, 70_000);
        Assert.InRange(worse.Bytes, 1, 33_000);
    }

    [Fact]
    public void Residuals_whose_number_varies_get_a_notice()
    {
        using var rig = Rig.Shell("seq ${1%.0}", "residuals = 'r'\n[outputs]\nr = { pattern = '.+', all = true }");

        Assert.Empty(rig.Evaluate(3).Notices);
        Assert.Contains("one evaluation gave 3, and another 2", Assert.Single(rig.Evaluate(2).Notices));
    }
}
