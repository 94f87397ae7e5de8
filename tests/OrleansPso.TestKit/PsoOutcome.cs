using System.Text.Json;
using Xunit;

namespace OrleansPso.TestKit;

/// <summary>How a <c>pso</c> process ended, and what it printed.</summary>
public sealed record PsoOutcome(int ExitCode, string Stdout, string Stderr)
{
    /// <summary>Stdout as the one value that <c>--json</c> prints.</summary>
    public JsonElement Json() => JsonElement.Parse(Stdout);

    /// <summary>Stdout as the lines of <c>export --format jsonl</c>.</summary>
    public IReadOnlyList<JsonElement> JsonLines() =>
        [.. Stdout.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    /// <summary>Fails, showing all that was printed, unless the process ended with this code.</summary>
    public PsoOutcome Expect(int exitCode = 0)
    {
        Assert.True(ExitCode == exitCode, $"Expected exit code {exitCode}, but got {ExitCode}:\n{Stdout}\n{Stderr}");
        return this;
    }
}
