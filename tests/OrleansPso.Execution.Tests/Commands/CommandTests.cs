using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Tests;

public sealed class CommandTests
{
    [Fact]
    public void Variables_arrive_on_stdin_in_a_file_and_as_plain_arguments()
    {
        Needs.Unix();
        using var rig = new Rig(
            """command = ['sh', '-c', 'cat - variables.json; printf "[%s]" "$@" "$N"; echo; echo 0', 'sh', '{{c}}', '-n={{n}}', '{{w}}']""" + "\nenv = { N = '{{n}}' }",
            "c = { choices = ['ü', 'a b; rm x'] }\nn = { type = 'integer', min = 0, max = 3 }\nw = { min = 0, max = 1, size = 2 }");

        const string Json = """{"c":"a b; rm x","n":2,"w":[0.5,0.25]}""";
        Assert.Equal($"{Json}\n{Json}\n[a b; rm x][-n=2][0.5 0.25][2]\n0\n", rig.Host.Trace([1, 2, 0.5, 0.25], default).Stdout);
        Assert.StartsWith("""{"c":"\u00fc",""", rig.Host.Trace([0, 2, 0.5, 0.25], default).Stdout);
    }

    [Fact]
    public void A_template_can_be_the_standard_input()
    {
        using var rig = Rig.Shell("cat", "templates = ['deck']\nstdin = 'deck'");
        rig.Folder.Write("deck", "title\n{{x}}\n");

        Assert.Equal(2.5, rig.ValueAt(2.5));
    }

    [Fact]
    public async Task A_shipped_program_keeps_its_run_bit_and_runs_in_many_slots_at_once()
    {
        Needs.Unix();
        using var rig = new Rig("command = ['./bin/my sim', '{{x}}']");
        var program = rig.Folder.Write("bin/my sim", "#!/bin/sh\necho $1\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(program, Folders.OwnerOnly);
        }

        var evaluations = await rig.EvaluateAtOnce(Enumerable.Range(0, 100));

        Assert.Equal(Enumerable.Range(0, 100).Select(x => (double)x), evaluations.Select(evaluation => evaluation.Value));
    }

    [Fact]
    public void An_error_shows_the_cause_the_command_and_a_bounded_tail_of_stderr()
    {
        using var rig = Rig.Shell(@"head -c 300000 /dev/zero >&2; echo 'singular matrix' >&2; echo 1; exit 3");

        var error = rig.ErrorAt(0.5);

        Assert.StartsWith("The command exited with code 3.\ncommand: sh sim.sh 0.5\nstderr: ...", error);
        Assert.EndsWith("singular matrix", error);
        Assert.InRange(error.Length, 1000, 3000);
        Assert.DoesNotContain('\0', error);
    }

    [Theory]
    [InlineData("exit 3", "[0, 3]", null)]
    [InlineData("kill -SEGV $$", "'any'", null)]
    [InlineData("kill -SEGV $$", "[0]", "SIGSEGV")]
    [InlineData("kill -TERM $$", "[0]", "SIGTERM")]
    [InlineData("no-such-simulator", "[0]", "code 127")]
    [InlineData("exit 0", "[3]", "code 0")]
    public void Exit_codes_decide_whether_an_answer_counts(string ending, string exitCodes, string? cause)
    {
        using var rig = Rig.Shell($"ulimit -c 0; echo 4; {ending}", $"exit_codes = {exitCodes}");

        if (cause is null)
        {
            Assert.Equal(4, rig.ValueAt(0));
        }
        else
        {
            Assert.Contains(cause, rig.ErrorAt(0));
        }
    }

    [Theory]
    [InlineData("no-such-simulator", "not found on PATH")]
    [InlineData("python3 sim.py", "no shell")]
    [InlineData("./data.txt", "not executable")]
    [InlineData("./crlf.sh", "#! line")]
    public void A_program_that_cannot_start_is_no_evaluation(string program, string cause)
    {
        Needs.Linux();
        using var rig = new Rig($"command = ['{program}']\nexit_codes = 'any'");
        rig.Folder.Write("data.txt", "1");
        rig.Folder.Write("crlf.sh", "#!/bin/sh\r\necho 1\r\n");

        var message = Assert.Throws<ObjectiveUnavailableException>(() => rig.Evaluate(0)).Message;

        Assert.Contains(program, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_retry_is_the_same_evaluation_in_a_fresh_directory()
    {
        using var rig = Rig.Shell("""echo $PSO_TRIAL $PSO_EVALUATION $PSO_ATTEMPT $1 $(ls) >> "$SHARED/log"; touch litter; [ $1 = 1.0 ] && [ $PSO_ATTEMPT = 2 ] && echo 7""", "retries = 1");

        Assert.Equal(7, rig.ValueAt(1));
        Assert.Contains("code 1", rig.ErrorAt(2));
        string[] launches = ["1 run-1-0 1 1.0", "1 run-1-0 2 1.0", "2 run-1-1 1 2.0", "2 run-1-1 2 2.0"];
        Assert.Equal(launches.Select(launch => $"{launch} sim.sh variables.json"), rig.Lines("log"));
    }

    [Theory]
    [InlineData(@"\357\273\2771.5D+03\r\n\r\n")]
    [InlineData(@"\377\3761\0005\0000\0000\000\r\000\n\000")]
    [InlineData(@"10%%\r99%%\r1500")]
    [InlineData(@"20 \260C\n  1500  \n \n")]
    public void The_last_line_is_read_in_any_encoding(string printed)
    {
        using var rig = Rig.Shell($"printf '{printed}'");

        Assert.Equal(1500, rig.ValueAt(0));
    }

    [Theory]
    [InlineData("")]
    [InlineData("value = 'early'\n[outputs]\nearly = { pattern = 'early = (\\S+)' }")]
    public void Floods_of_output_and_unread_input_do_not_block_it(string outputs)
    {
        using var rig = Rig.Shell("echo early = 5; head -c 30000000 /dev/zero | tr '\\0' x | tee /dev/stderr; printf '\\n5\\n'", $"files = ['big']\nstdin = 'big'\n{outputs}");
        rig.Folder.Write("big", new byte[1_000_000]);

        Assert.Equal(5, rig.ValueAt(0));
    }

    [Fact]
    public void A_last_line_past_the_limit_is_refused_rather_than_cut()
    {
        using var rig = Rig.Shell("printf 0.; head -c 2000000 /dev/zero | tr '\\0' 1");

        Assert.Contains("longer than the limit", rig.ErrorAt(0));
    }

    [Fact]
    public async Task Result_files_are_never_crossed_or_stale()
    {
        using var rig = Rig.Shell("[ $1 = 7.0 ] || printf 'f = 0\\r\\nf = %s\\r\\n' $1 > out.txt", "files = ['out.txt']\nvalue = 'f'\n[outputs]\nf = { file = 'out.txt', pattern = '^f = (.+)$' }");
        rig.Folder.Write("out.txt", "f = -1\n");

        var evaluations = await rig.EvaluateAtOnce(Enumerable.Range(0, 16));

        Assert.Equal(Enumerable.Range(0, 16).Select(x => x == 7 ? double.NaN : x), evaluations.Select(evaluation => evaluation.Value));
        Assert.StartsWith("The command did not write out.txt.", evaluations[7].Error);
    }

    [Fact]
    public void A_template_is_a_result_only_once_the_program_has_written_to_it()
    {
        using var rig = Rig.Shell("[ $1 = 0.0 ] || echo 'f = 9' >> deck", "templates = ['deck']\nvalue = 'f'\n[outputs]\nf = { file = 'deck', pattern = 'f = (.+)' }");
        rig.Folder.Write("deck", "f = {{x}}\n");

        Assert.Equal(9, rig.ValueAt(1));
        Assert.Contains("did not write deck", rig.ErrorAt(0));
    }

    [Fact]
    public void Each_retry_waits_longer()
    {
        Needs.Linux();
        using var rig = Rig.Shell("""date +%s.%N >> "$SHARED/log"; exit 1""", "retries = 2");

        rig.ErrorAt(1);

        double[] starts = [.. rig.Lines("log").Select(line => double.Parse(line, System.Globalization.CultureInfo.InvariantCulture))];
        Assert.True(starts[1] - starts[0] > 0.45 && starts[2] - starts[1] > 1.4);
    }
}
