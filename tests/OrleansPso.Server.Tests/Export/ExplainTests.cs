namespace OrleansPso.Server.Tests;

public sealed class ExplainTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    [Theory]
    [InlineData("residuals = 'a * [1, 2, 3, 4] - [2, 3, 7, 8]'", "guided")]
    [InlineData("command = ['echo', '{\"b\": {{a}} }']\nresiduals = 'b * [1, 2, 3, 4] - [2, 3, 7, 8]'", "guided")]
    [InlineData("command = ['echo', '{\"b\": {{a}} }']\nresiduals = 'b * [1, 2, 3, 4] - [2, 3, 7, 8]'", "classic")]
    public async Task A_stored_fit_has_the_standard_error_of_a_line_through_zero(string objective, string method)
    {
        Needs.Unix();
        var run = await silos.RunAsync($"seed = 1\nvariables.a = {{ min = 0, max = 5 }}\nstop.evaluations = 40\nswarm.method = '{method}'\n[objective]\n{objective}");

        var explanation = await silos.Client.ExplainAsync(run.Name);

        Assert.Equal(Math.Sqrt(run.Best!.Value / 3 / 30), explanation.StandardErrors["a"]!.Value, 1e-4);
        Assert.Equal(1, explanation.ToJson().GetProperty("importance").GetProperty("a").GetDouble());
    }
}
