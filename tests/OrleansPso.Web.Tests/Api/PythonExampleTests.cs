using System.Diagnostics;
using System.Text.Json;

namespace OrleansPso.Web.Tests;

public sealed class PythonExampleTests(WebServer server) : IClassFixture<WebServer>
{
    [Fact]
    public async Task The_example_finds_the_can_that_calculus_gives()
    {
        // -S leaves only the standard library.
        using var python = Process.Start(new ProcessStartInfo(Needs.Program("python3"), ["-S", "submit.py", server.Origin, "problem.toml", "can.py"])
        {
            WorkingDirectory = Repository.PathOf("examples/http-api"),
            Environment = { ["PSO_TOKEN"] = server.Token, ["no_proxy"] = "127.0.0.1" },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        try
        {
            var output = await Task.WhenAll(python.StandardOutput.ReadToEndAsync(), python.StandardError.ReadToEndAsync()).WaitAsync(Eventually.Patience);
            await python.WaitForExitAsync();

            Assert.True(python.ExitCode == 0, output[1]);
            var radius = JsonElement.Parse(output[0]).GetProperty("best").GetProperty("variables").GetProperty("radius").GetDouble();
            Assert.Equal(Math.Cbrt(330 / (2 * Math.PI)), radius, tolerance: 0.01);
        }
        finally
        {
            python.Kill();
        }
    }
}
