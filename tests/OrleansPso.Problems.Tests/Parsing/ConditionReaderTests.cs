using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class ConditionReaderTests
{
    private const string Kernels = """
        shift = { min = 1, max = 2, size = 2, when = "degree > 2 or kernel == 'sigmoid'" }
        degree = { values = [2, 3], when = 'kernel == "poly"' }
        kernel = { choices = ["rbf", "poly", "sigmoid"] }
        """;

    [Theory]
    [InlineData(0, 1, """{"kernel":"rbf"}""", """{"shift":[1.0,1.0],"degree":2,"kernel":"rbf"}""")]
    [InlineData(1, 0, """{"degree":2,"kernel":"poly"}""", """{"shift":[1.0,1.0],"degree":2,"kernel":"poly"}""")]
    [InlineData(1, 1, """{"shift":[1.5,2.0],"degree":3,"kernel":"poly"}""", """{"shift":[1.5,2.0],"degree":3,"kernel":"poly"}""")]
    [InlineData(2, 1, """{"shift":[1.5,2.0],"kernel":"sigmoid"}""", """{"shift":[1.5,2.0],"degree":2,"kernel":"sigmoid"}""")]
    public void Results_leave_out_what_is_inactive_and_the_program_gets_its_lowest_value(int kernel, int degree, string shown, string given)
    {
        var (problem, point) = (Read(WithVariables(Kernels)), new double[4]);

        problem.Space.Decode([1.5, 2, degree, kernel], point);

        Assert.Equal((shown, given), (problem.JsonOf(problem.Variables.Active(point)), problem.JsonOf(point)));
    }

    [Theory]
    [InlineData("a = { min = 0, max = 1, when = 'a > 0' }", "a needs a")]
    [InlineData("a = { min = 0, max = 1, when = 'b > 0' }\nb = { min = 0, max = 1, when = 'a > 0' }", "a needs b needs a")]
    [InlineData("a = { min = 0, max = 1, when = 'kernle == 1' }\nkernel = { choices = [1, 2] }", "did you mean 'kernel'")]
    [InlineData("a = { min = 0, max = 1, when = 'k == \"ploy\"' }\nk = { choices = ['poly', 'rbf'] }", "not a choice")]
    [InlineData("a = { min = 0, max = 1, when = 'w > 0' }\nw = { min = 0, max = 1, size = 2 }", "2 numbers")]
    public void A_condition_that_makes_no_sense_is_refused(string variables, string cause) => AssertRefused(() => Read(WithVariables(variables)), "p.toml:2", cause);

    [Fact]
    public void A_constraint_on_a_conditional_variable_gets_a_notice() =>
        Assert.Contains(Read(WithVariables(Kernels) + "[constraints]\nc = 'degree >= 3'").Notices, notice => notice.Contains("'degree' is inactive", StringComparison.Ordinal));
}
