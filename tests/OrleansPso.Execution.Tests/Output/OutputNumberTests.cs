using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Tests;

public sealed class OutputNumberTests
{
    [Theory]
    [InlineData("1.5D+03", 1500)]
    [InlineData("-.25d-1", -0.025)]
    [InlineData("1.D2", 100)]
    [InlineData("0.15+103", 1.5e102)]
    [InlineData(" +2.50E-01\t", 0.25)]
    [InlineData("\uFEFF7", 7)]
    [InlineData("0.30000000000000004", 0.30000000000000004)]
    public void Reads_numbers_as_programs_print_them(string text, double expected) => Assert.Equal(expected, OutputNumber.Parse(text, "It"));

    [Theory]
    [InlineData("1,234", "ambiguous")]
    [InlineData("1.234,5", "ambiguous")]
    [InlineData("-1,5E+03", "ambiguous")]
    [InlineData("-nan", "not a finite")]
    [InlineData("Inf", "not a finite")]
    [InlineData("-1.#IND00", "not a finite")]
    [InlineData("1D999", "not a finite")]
    [InlineData("2024-101", "not a number")]
    [InlineData("D3", "not a number")]
    [InlineData("1 2", "not a number")]
    [InlineData("********", "not a number")]
    public void Refuses_the_rest_with_the_reason(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<EvaluationFailedException>(() => OutputNumber.Parse(text, "It")).Message);
}
