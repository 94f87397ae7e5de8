using System.Text.Json;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Tests;

public sealed class AssemblyTests
{
    private const string Name = "OrleansPso.SampleObjectives";

    [Fact]
    public void It_runs_with_its_own_native_dependency_whatever_it_prints()
    {
        using var rig = Sample("type = 'NativeSquare'\n[constraints]\nsmall = 'half <= 1'");

        var evaluation = rig.Evaluate(3);

        Assert.Equal((9, """{"half":1.5}""", null), (evaluation.Value, evaluation.Outputs, evaluation.Error));
        Assert.Equal(0.5, evaluation.Violation, 1e-6);
        Assert.Equal(16, rig.ValueAt(4));
    }

    [Fact]
    public void Each_evaluation_of_one_point_has_a_seed_of_its_own()
    {
        using var rig = Sample("type = 'Seeded'");

        Assert.NotEqual(rig.ValueAt(1), rig.ValueAt(1));
    }

    [Fact]
    public void An_exception_a_native_crash_and_a_hang_each_cost_one_evaluation()
    {
        using var rig = Sample($"type = '{Name}.Unruly'\ntimeout = '4s'");

        Assert.Matches(@"(?s)the mesh is folded.*Unruly\.Evaluate", rig.ErrorAt(1));
        Assert.Contains("before it answered", rig.ErrorAt(2));
        Assert.Equal(TrialState.Timeout, rig.Evaluate(3).Status);
        Assert.Equal(4, rig.ValueAt(4));
    }

    [Theory]
    [InlineData("", "set `type`")]
    [InlineData("type = 'Square'", $"no objective named 'Square', only {Name}.NativeSquare")]
    [InlineData("type = 'Unlicensed'", "no licence")]
    public void A_type_that_cannot_be_made_is_no_evaluation(string settings, string cause)
    {
        using var rig = Sample(settings);

        Assert.Contains(cause, Assert.Throws<ObjectiveUnavailableException>(() => rig.Evaluate(0)).Message);
    }

    [Fact]
    public void The_context_gives_each_kind_of_variable_and_explains_a_wrong_request()
    {
        var context = new ObjectiveContext(JsonElement.Parse("""{"x": 1.5, "n": 3, "on": true, "metal": "brass", "tour": [2, 0, 1]}"""));

        Assert.Equal((1.5, 3, true, "brass"), (context.GetDouble("x"), context.GetInt32("n"), context.GetBoolean("on"), context.GetString("metal")));
        Assert.Equal([2, 0, 1], context.GetArray<int>("tour"));
        Assert.Contains("only x, n, on, metal, tour", Assert.Throws<ArgumentException>(() => context.GetDouble("y")).Message);
        Assert.Contains("'x' is 1.5", Assert.Throws<ArgumentException>(() => context.GetInt32("x")).Message);
    }

    private static Rig Sample(string settings)
    {
        // The sample is built beside these tests, in the same configuration.
        var output = Path.GetRelativePath(Repository.PathOf("tests/OrleansPso.Execution.Tests"), AppContext.BaseDirectory);
        return new Rig($"assembly = '{Path.Combine(Repository.PathOf($"tests/{Name}"), output, $"{Name}.dll")}'\n{settings}");
    }
}
