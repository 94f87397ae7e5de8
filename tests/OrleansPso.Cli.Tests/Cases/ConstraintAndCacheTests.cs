namespace OrleansPso.Cli.Tests;

public sealed class ConstraintAndCacheTests
{
    private const string LogsItsPoint = """
        objective.command = ["sh", "sim.sh", "{{x}}", "{{y}}"]
        stop.evaluations = 100
        """;

    private const string Script = """echo $1 $2 >> "$SHARED/log"; awk "BEGIN { print -($1 + 2 * $2) }" """;

    private const string Grid = "variables = { x = { type = 'integer', min = 0, max = 2 }, y = { type = 'integer', min = 0, max = 2 } }";

    private const string Plane = "variables = { x = { min = 0, max = 5 }, y = { min = 0, max = 5 } }";

    public ConstraintAndCacheTests() => Needs.SlowTests();

    [Fact]
    public async Task No_point_of_a_small_grid_is_launched_twice_and_the_run_ends()
    {
        using var problem = new Case($"{Grid}\n{LogsItsPoint}", $"sleep 0.1; {Script}");

        var summary = (await problem.RunAsync("--slots", "20")).Expect().Json();

        Assert.Equal(problem.Log().Distinct(), problem.Log());
        Assert.Equal((problem.Log().Length, -6), (summary.Number("evaluations"), summary.Number("best.value")));
    }

    [Fact]
    public async Task A_noisy_objective_is_evaluated_again()
    {
        using var problem = new Case($"{Grid}\n{LogsItsPoint}\nobjective.cache = false", Script);

        (await problem.RunAsync()).Expect();

        Assert.Equal(100, problem.Log().Length);
    }

    [Fact]
    public async Task The_program_is_never_launched_outside_a_constraint_over_variables()
    {
        using var problem = new Case($"{Plane}\n{LogsItsPoint}\nconstraints.budget = 'x + y <= 3'", Script);

        var summary = (await problem.RunAsync()).Expect().Json();

        Assert.Equal(100, problem.Log().Length);
        Assert.All(problem.Log(), point => Assert.InRange(point.Split(' ').Sum(Case.Number), 0, 3));
        Assert.InRange(summary.Number("best.value"), -6, -5.5);
    }

    [Fact]
    public async Task An_equality_is_met_within_its_tolerance()
    {
        using var problem = new Case($"{Plane}\nobjective.expression = 'x^2 + y^2'\nconstraints.sum = 'x + y == 2'\nstop.evaluations = 500");

        var summary = (await problem.RunAsync()).Expect().Json();

        Assert.Equal(2, summary.Number("best.variables.x") + summary.Number("best.variables.y"), 1e-3);
        Assert.Equal(2, summary.Number("best.value"), 1e-2);
    }

    [Fact]
    public async Task With_nothing_feasible_the_least_violation_is_reported()
    {
        using var problem = Case.OfScript("""echo "{\"value\": $1, \"gain\": $1}" """, evaluations: 60, "[constraints]\nloud = 'gain >= 2'");

        var summary = (await problem.RunAsync()).Expect(3).Json();

        Assert.False(summary.At("best.feasible").GetBoolean());
        Assert.Equal((await problem.ExportAsync("jsonl")).JsonLines().Max(row => row.Number("variables.x")), summary.Number("best.outputs.gain"));
    }

    [Fact]
    public async Task A_flat_objective_with_random_delays_gives_one_history_in_1_slot_and_in_8()
    {
        using var problem = Case.OfScript("sleep 0.0$(($$ % 3)); echo 1", evaluations: 60);

        var (_, one) = await problem.FinishAsync("--slots", "1", "--name", "one");
        var (_, eight) = await problem.FinishAsync("--slots", "8", "--name", "eight");

        Assert.Equal(60, one.Count);
        Assert.Equal(one.History(), eight.History());
    }
}
