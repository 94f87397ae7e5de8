using OrleansPso.Execution.Processes;
using OrleansPso.Problems.Parsing;

namespace OrleansPso.Execution.Tests;

public sealed class PythonTests
{
    [Fact]
    public void A_function_takes_variables_by_name_and_nothing_that_it_prints_or_reads_does_harm()
    {
        using var rig = Python("""
            import os, subprocess, sys
            import helper
            from kit.deep import twice
            calls = 0
            def score(x):
                global calls
                calls += 1
                print(99, '{"value": 98}', "pso-answer:{}", sep="\n")
                subprocess.run("echo 97; cat", shell=True)
                return {"value": twice(x) + helper.ONE + len(sys.stdin.read()), "calls": calls, "seed": int(os.environ["PSO_SEED"])}
            """);
        rig.Folder.Write("lib/helper.py", "ONE = 1");
        rig.Folder.Write("lib/kit/__init__.py", "");
        rig.Folder.Write("lib/kit/deep.py", "twice = lambda x: 2 * x");
        rig.Folder.Write("lib/results/large.bin", "stays here");

        var (first, second) = (rig.Evaluate(3), rig.Evaluate(4));

        Assert.Equal((7, 9), (first.Value, second.Value));
        Assert.StartsWith("""{"calls":2,"seed":""", second.Outputs);
        Assert.NotEqual(first.Outputs![10..], second.Outputs![10..]);
        Assert.Equal(4, ProblemLoader.Load(rig.Folder.PathOf("problem.toml"), []).Source.Files.Count);
    }

    [Fact]
    public void An_exception_is_recorded_with_its_traceback_and_the_worker_goes_on()
    {
        using var rig = Python("import sys\ndef score(x):\n    return 1 / x if x >= 0 else sys.exit(3) if x < -1 else None");

        Assert.Matches("(?s)ZeroDivisionError.*Traceback.*model.py\", line 3, in score", rig.ErrorAt(0));
        Assert.Contains("returned None", rig.ErrorAt(-1));
        Assert.Contains("SystemExit: 3", rig.ErrorAt(-2));
        Assert.Equal(0.5, rig.ValueAt(2));
    }

    [Theory]
    [InlineData("def scor(x): pass", "no function 'score'; did you mean 'scor'?")]
    [InlineData("import no_such_module", "ModuleNotFoundError")]
    [InlineData("def score(x:", "SyntaxError")]
    public void A_module_that_cannot_be_loaded_costs_no_evaluation(string module, string cause)
    {
        using var rig = Python(module);

        Assert.Contains(cause, Assert.Throws<ObjectiveUnavailableException>(() => rig.Evaluate(0)).Message);
    }

    [Theory]
    [InlineData("np.float32(x)", "", 3)]
    [InlineData("np.array([[x]])", "", 3)]
    [InlineData("{'n': np.int64(2), 'ok': np.bool_(True), 'v': np.arange(3) * x}", "value = 'n + ok + sum(v)'", 12)]
    [InlineData("np.full(200_000, x / 7) * 7", "residuals = 'value'", 1_800_000)]
    public void Numpy_values_are_accepted(string result, string settings, double expected)
    {
        Needs.PythonModule("numpy");
        using var rig = Python($"import numpy as np\ndef score(x): return {result}", settings);

        Assert.Equal(expected, rig.ValueAt(3), 1e-6);
    }

    private static Rig Python(string module, string settings = "")
    {
        Needs.Program("python3");
        var rig = new Rig($"python = 'lib/model.py:score'\n{settings}");
        rig.Folder.Write("lib/model.py", module + "\n");
        return rig;
    }
}
