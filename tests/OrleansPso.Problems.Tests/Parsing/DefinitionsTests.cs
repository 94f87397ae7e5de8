using System.Text;
using System.Text.Json;
using OrleansPso.Execution.Formulas;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public sealed class DefinitionsTests
{
    private const string Measured = "t,v\n0,1\n1,NA\n2,4\n3,-9999\n4,7\n";

    [Theory]
    [InlineData("interp(2.5, obs.t, obs.v)", 4.75)]
    [InlineData("sum(interp([0, 1, 4], obs.t, obs.v))", 10.5)]
    [InlineData("interp(1, [2, 1, 1, 0], [9, 5, 5, 0]) + interp(1.0000001, [0, 1], [0, 2])", 7)]
    [InlineData("mean(obs.v) + max(obs.v) + len(obs.v)", 16)]
    [InlineData("sum((line - obs.v)^2)", 5)]
    [InlineData("rmse(line, obs.v)^2", 5.0 / 3)]
    [InlineData("mae(line, obs.v)", 1)]
    [InlineData("nse(line, obs.v)", 13.0 / 18)]
    [InlineData("nse(obs.v, line)", 13.0 / 18)]
    [InlineData("kge(line, obs.v)", 7.0 / 12)]
    public void Functions_of_series_pass_over_missing_observations(string expression, double expected) => Assert.Equal(expected, Compute($"expression = '{expression}'").Value, 1e-12);

    [Theory]
    [InlineData("expression = 'interp(4.1, obs.t, obs.v)'", "past the end")]
    [InlineData("residuals = 'interp(obs.t, [0, 3], [x, 2]) - obs.v'", "Residual 5 of 5 is undefined, since interp")]
    [InlineData("expression = 'rmse(interp(obs.t, [0, 4, 2], [1, 2, 3]), obs.v)'", "not in order")]
    [InlineData("residuals = 'sqrt(obs.t - x) - obs.v'", "Residual 1 of 5 is NaN")]
    [InlineData("expression = 'rmse(sqrt(obs.t - x), obs.v)'", "NaN")]
    [InlineData("expression = 'max(sqrt(obs.t - x) - obs.v)'", "NaN")]
    [InlineData("residuals = 'line - obs.v[1]'", "0 residuals")]
    public void What_the_model_leaves_undefined_is_not_passed_over(string objective, string cause) => Assert.Contains(cause, Compute(objective).Error);

    [Fact]
    public void Residuals_make_the_value_and_reach_the_searches_and_the_chart()
    {
        var evaluation = Compute("residuals = 'line - obs.v'");

        Assert.Equal(5, evaluation.Value);
        Assert.Equal([0, -1, -2], evaluation.Residuals!);
        var series = Assert.Single(JsonSerializer.Deserialize<FitChart>(evaluation.Fit!, JsonSerializerOptions.Web)!.Series);
        Assert.Equal(("obs.v", "obs.t"), (series.Name, series.Axis));
        Assert.Equal([[1, 2, 3, 4, 5], [1, null, 4, null, 7]], [series.Y, series.Observed]);
    }

    [Fact]
    public void Derived_values_and_the_sides_of_constraints_are_stored()
    {
        var evaluation = Compute("expression = 'x'\n[constraints]\nlow = 'line >= obs.v'\nband = '0 <= twice <= 1.5'");

        Assert.Equal("""{"twice":2,"line":[1,2,3,4,5]}""", evaluation.Outputs);
        Assert.Equal("""{"low":{"left":5,"right":7,"met":false},"band[0]":{"left":0,"right":2,"met":true},"band[1]":{"left":2,"right":1.5,"met":false}}""", evaluation.Sides);
    }

    [Fact]
    public void A_derived_value_costs_an_evaluation_only_if_it_needs_an_output()
    {
        var problem = Read(Simulated + "[derived]\nsum = 'x + y'\nswr = '(1 + g) / (1 - g)'\n[constraints]\na = 'sum <= 1'\nb = 'swr <= 2'\n[variables.z]\nvalue = 1\nwhen = 'sum > 0'");

        Assert.Equal([false, true], problem.Constraints.All.Select(constraint => constraint.NeedsOutputs));
        Assert.Equal([true, false], new[] { 1.0, -1 }.Select(x => double.IsFinite(problem.Variables.Active([x, 0, 1])[2])));
    }

    [Theory]
    [InlineData("[derived]\na = 'b + 1'\nb = 'a'", "p.toml:7", "depends on itself")]
    [InlineData("[derived]\nx = '1'", "p.toml:7", "a variable has this name")]
    [InlineData("[derived]\n'a b' = '1'", "p.toml:7", "could not name it")]
    [InlineData("value = 'obs.w'\n[data]\nobs = 'm.csv'", "p.toml:6", "m.csv has no column 'w'")]
    [InlineData("value = 'obs'\n[data]\nobs = 'm.csv'", "p.toml:6", "is a table")]
    [InlineData("value = 'x'\nresiduals = 'x'", "p.toml:6", "doesn't go with residuals")]
    [InlineData("value = 'max(s.w)'\n[outputs]\ns = { table = true, columns = ['t', 'v'] }", "p.toml:8", "not among its columns")]
    [InlineData("value = 'rmse(v, obs.v)'\n[data]\nobs = 'm.csv'\n[outputs]\nv = 'v=(.*)'", "p.toml:6", "all = true")]
    public void A_faulty_definition_is_refused_with_its_line(string lines, string place, string cause) => AssertRefused(() => ReadWith(Simulated + lines, ("m.csv", Measured)), place, cause);

    [Fact]
    public void Derived_values_that_double_at_each_step_are_refused_at_once() => Assert.Contains(
        "limit of 1,000,000 parts",
        Assert.Throws<ProblemException>(() => Read(Plane + "[derived]\nd0 = 'x'\n" + string.Concat(Enumerable.Range(1, 80).Select(i => $"d{i} = 'd{i - 1} + d{i - 1}'\n")))).Message);

    [Theory]
    [InlineData("value = 'x'\n[outputs]\nsxx = '(.+)'\n[constraints]\nc = 'max(abs(sxx)) <= 25000'", "all = true")]
    [InlineData("residuals = 'sxx - obs.t'\n[outputs]\nsxx = '(.+)'", "all = true")]
    [InlineData("value = 'nse(sim, obs.t)'", "goal = \"maximize\"")]
    [InlineData("value = 'rmse(sim, obs.v)'", "missing = -9999")]
    [InlineData("value = 'max(sxx, 0) + sum(sxx * [x, y])'\n[outputs]\nsxx = '(.+)'", null)]
    [InlineData("value = 'max(sxx)'\n[outputs]\nsxx = { pattern = '(.+)', all = true }", null)]
    public void A_likely_mistake_gets_a_notice(string lines, string? advice)
    {
        var notices = ReadWith($"seed = 1\nstop.evaluations = 9\nswarm.method = 'guided'\ndata.obs = 'm.csv'\n{Simulated}{lines}", ("m.csv", Measured)).Notices;

        Assert.True(advice is null ? notices is [] : notices is [var only] && only.Contains(advice), string.Join('\n', notices));
    }

    [Fact]
    public void A_guessed_code_page_is_named_with_what_it_made_of_a_line()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("p.toml"), CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(WithVariables("m = { choices = ['сталь', 'b'] }")));

        Assert.Single(ProblemLoader.Load(folder.PathOf("p.toml"), []).Notices, notice => notice.Contains("Windows-1252, and its line 2") && notice.Contains("ñòàëü"));
    }

    private static Evaluation Compute(string objective) => new CheapObjective(ReadWith(
        $"variables.x = {{ min = 0, max = 2 }}\ndata.obs = {{ file = 'm.csv', missing = -9999 }}\n[derived]\ntwice = '2 * x'\nline = 'twice / 2 + obs.t'\n[objective]\n{objective}",
        ("m.csv", Measured))).Compute([1]);
}
