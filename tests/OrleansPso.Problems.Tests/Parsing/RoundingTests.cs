using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Problems.Templates;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public sealed class RoundingTests
{
    [Theory]
    [InlineData("min = 0.004, max = 0.996", "F2", 0.37, "guided")]
    [InlineData("min = 0.004, max = 0.996", "F2", 0.37, "classic")]
    [InlineData("min = -500, max = 500", "F2", 0.37, "guided")]
    [InlineData("min = 1e-3, max = 1e3, scale = 'log'", "E1", 0.37, "guided")]
    [InlineData("min = 1e-3, max = 1e3, scale = 'log'", ".3f", 0.373, "guided")]
    [InlineData("min = -2, max = 2", "G3", 0.373, "guided")]
    public void Every_point_is_one_that_the_program_sees_and_none_comes_twice(string range, string format, double best, string method)
    {
        var problem = Read($"seed = 1\nswarm.method = '{method}'\nstop.evaluations = 400\nvariables.x = {{ {range}, size = 2 }}\nobjective.command = ['sim', '{{{{x:{format}}}}}']");
        var (swarm, seen, round) = (new LocalSwarm(problem.Setup), new HashSet<(double, double)>(), FieldFormat.Parse(null, format));

        while (swarm.Ask() is { Point: var point } state)
        {
            Assert.Equal(point.Select(round.Round), point);
            Assert.True(seen.Add((point[0], point[1])));
            swarm.Coordinator.Record(state, Outcome.Of(new(point.Sum(x => Math.Pow(x - 0.3728, 2)), 0)));
        }

        Assert.Equal([best, best], swarm.Coordinator.Answer.Best!.Point);
    }

    [Fact]
    public void The_bounds_move_inward_and_a_start_is_rounded()
    {
        var problem = Read("variables.x = { min = 0.004, max = 0.996 }\nobjective.command = ['sim', '{{x:F2}}', '{{x:F1}}']\nstart = [{ x = 0.123 }, { x = 0.004 }]");

        Assert.Equal((0.01, 0.99, 99), (problem.Space.VariableAt(0).Min, problem.Space.VariableAt(0).Max, problem.Space.Cardinality));
        Assert.Equal([[0.12], [0.01]], problem.Setup.Starts);
        Assert.Single(problem.Notices, notice => notice.Contains("only the rounded values"));
    }

    [Theory]
    [InlineData("'{{x}}'", "")]
    [InlineData("'{{1 - x:F2}}'", "")]
    [InlineData("'{{x:R}}'", "")]
    [InlineData("'--in', 'variables.json'", "")]
    [InlineData("'sim.py'", "import json\nx = json.load(open('variables.json'))['x']")]
    [InlineData("'sim.py'", "import json, sys\nx = json.load(sys.stdin)['x']")]
    [InlineData("'sim.py'", "read -r line\necho $line")]
    public void Any_other_way_to_all_digits_keeps_them(string arguments, string script)
    {
        var problem = ReadWith($"variables.x = {{ min = 0, max = 1 }}\nobjective.command = ['sim', '{{{{x:F2}}}}', {arguments}]", ("sim.py", script));

        Assert.Equal(0.123, problem.Space.VariableAt(0).Scale.Decode(0.123));
    }
}
