using System.Text.Json;

namespace OrleansPso.Cli.Tests;

internal static class Checks
{
    /// <summary>The command printed no result, only a short message that names the cause.</summary>
    public static void ExpectRefusal(this PsoOutcome outcome, string cause, int exitCode = 2)
    {
        outcome.Expect(exitCode).Stderr.Mentions(cause);
        Assert.Empty(outcome.Stdout);
        Assert.InRange(outcome.Stderr.Count(character => character == '\n'), 1, 2);
    }

    public static void Mentions(this string text, params string[] parts) =>
        Assert.All(parts, part => Assert.True(text.Contains(part, StringComparison.Ordinal), $"Expected \"{part}\" in:\n{text}"));

    public static (string? Status, int Evaluations) Standing(this JsonElement run) =>
        (run.GetProperty("status").GetString(), run.GetProperty("evaluations").GetInt32());
}
