using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>The one Run, RunAsync and Tell that take any shape of result.</summary>
public sealed class TrialResultTests
{
    private static readonly Variable[] Plane = [Variable.Real("x", -4, 4), Variable.Real("y", -4, 4)];
    private static readonly OptimizerOptions Thirty = new() { Seed = 1, KeepHistory = true, OutputConstraints = 1, Stop = new() { Evaluations = 30 } };

    [Theory]
    [InlineData("value")]
    [InlineData("goals")]
    [InlineData("residuals")]
    public async Task Each_way_to_run_gives_the_history_of_the_method_for_that_shape(string shape)
    {
        var options = shape switch
        {
            "goals" => Thirty with { Goals = [Goal.Minimize, Goal.Maximize] },
            "residuals" => Thirty with { Residuals = 2 },
            _ => Thirty,
        };
        Optimizer[] runs = [.. Enumerable.Range(0, 4).Select(_ => new Optimizer(Plane, options))];

        RunWithArrays(runs[0], shape);
        runs[1].Run(Evaluate);
        await runs[2].RunAsync((trial, _) => Task.FromResult(Evaluate(trial)));
        while (runs[3].Ask() is { } asked)
        {
            runs[3].Tell(asked, Evaluate(asked));
        }

        Assert.Equal(Enumerable.Range(1, 30), runs[0].GetHistory().Select(sample => (int)sample.Trial));
        Assert.All(runs, run => Assert.Equivalent(runs[0].GetHistory(), run.GetHistory(), strict: true));

        TrialResult Evaluate(Trial trial)
        {
            double[] parts = [trial["x"] - 1, trial["y"] + 2];
            var result = new TrialResult { Constraints = [trial["x"] + trial["y"]] };
            return shape switch
            {
                "goals" => result with { Goals = parts },
                "residuals" => result with { Residuals = parts },
                _ => result with { Value = parts[0] * parts[1] },
            };
        }
    }

    [Fact]
    public async Task A_lambda_that_ignores_its_point_still_compiles()
    {
        var options = new OptimizerOptions { Stop = new() { Evaluations = 3 } };

        Assert.Equal(2, new Optimizer(Plane, options).Run(_ => 2).Best!.Value);
        Assert.Equal(2, (await new Optimizer(Plane, options).RunAsync(async (_, _) => await Task.FromResult(2.0))).Best!.Value);
    }

    [Fact]
    public void Variables_are_read_by_name()
    {
        Variable[] variables = [Variable.Choice("kind", 2), Variable.Integer("degree", 2, 5).When(p => p[0] == 1), Variable.Real("w", 0, 1).Array(2)];
        var trial = new Optimizer(variables, new() { Starts = [[0, 2, 0.25, 0.5]] }).Ask()!;

        Assert.Equal((0, double.NaN), (trial["kind"], trial["degree"]));
        Assert.Equal([0.25, 0.5], trial.ValuesOf("w"));
        Assert.Contains("ValuesOf", Assert.Throws<ArgumentException>(() => trial["w"]).Message);
        Assert.Contains("no variable 'z'", Assert.Throws<ArgumentException>(() => trial["z"]).Message);
    }

    [Fact]
    public void A_result_of_the_wrong_shape_is_refused_and_its_trial_stays_open()
    {
        var optimizer = new Optimizer(Plane, Thirty with { Goals = [Goal.Minimize, Goal.Minimize] });
        var right = new TrialResult { Goals = [1, 2], Constraints = [0] };
        (TrialResult Result, string Cause)[] wrong =
        [
            (1, "Goals is 2, but 0"), (right with { Constraints = null }, "OutputConstraints is 1, but 0"),
            (right with { Residuals = [1] }, "Residuals is 0, but 1"), (right with { Value = 1 }, "has a Value"),
        ];

        Assert.Contains("Goals is 2", Assert.Throws<ArgumentException>(() => optimizer.Run(trial => trial["x"])).Message);
        var first = optimizer.Ask()!;
        Assert.All(wrong, each => Assert.Contains(each.Cause, Assert.Throws<ArgumentException>(() => optimizer.Tell(first, each.Result)).Message));
        optimizer.Tell(first, right);
        optimizer.Tell(optimizer.Ask()!, TrialResult.Failed);

        Assert.Equal((1, 2, 1), (first.Number, optimizer.GetStatus().Evaluations, optimizer.GetStatus().Failed));
        Assert.Contains("no Value", Assert.Throws<ArgumentException>(() => new Optimizer(Plane).Run(_ => default(TrialResult))).Message);
    }

    [Fact]
    public void A_trial_that_the_objective_keeps_stays_as_it_was()
    {
        var kept = new List<Trial>();
        var optimizer = new Optimizer(Plane, new() { Swarm = Classic, KeepHistory = true, Stop = new() { Evaluations = 60 } });

        optimizer.Run(trial =>
        {
            kept.Add(trial);
            return trial["x"];
        });

        Assert.Equal(optimizer.GetHistory().Select(sample => (sample.Trial, sample["x"])), kept.Select(trial => (trial.Number, trial["x"])));
    }

    [Fact]
    public void Known_results_have_the_first_numbers()
    {
        var optimizer = new Optimizer(Plane, new() { KnownResults = [new([1, 1], 5), new([2, 2], double.NaN), new([3, 3], 4)] });

        Assert.Equal((2, 3), (optimizer.GetStatus().Best!.Trial, optimizer.Ask()!.Number));
    }

    private static void RunWithArrays(Optimizer optimizer, string shape)
    {
        _ = shape switch
        {
            "goals" => optimizer.RunGoals(Fill),
            "residuals" => optimizer.RunResiduals(Fill),
            _ => optimizer.RunConstrained((p, constraints) =>
            {
                constraints[0] = p[0] + p[1];
                return (p[0] - 1) * (p[1] + 2);
            }),
        };

        static void Fill(ReadOnlySpan<double> p, Span<double> parts, Span<double> constraints)
        {
            parts[0] = p[0] - 1;
            parts[1] = p[1] + 2;
            constraints[0] = p[0] + p[1];
        }
    }
}
