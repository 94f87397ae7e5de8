using System.Text;
using System.Text.Json;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;

namespace OrleansPso.Problems.Tests;

/// <summary>Short ways to read a problem from text, and to see what came of it.</summary>
internal static class SampleProblems
{
    /// <summary>Five lines, so what a test appends begins on line 6.</summary>
    public const string Plane = """
        [variables]
        x = { min = -5, max = 5 }
        y = { min = -5, max = 5 }
        [objective]
        expression = "x + y"

        """;

    /// <summary>The same variables with a command, whose [objective] a test may go on with on line 6.</summary>
    public const string Simulated = """
        [variables]
        x = { min = -5, max = 5 }
        y = { min = -5, max = 5 }
        [objective]
        command = ["simulate"]

        """;

    public static Problem Read(string text, params string[] overrides) => ProblemLoader.Parse(new ProblemSource("p.toml", text, overrides, []));

    public static Problem ReadWith(string text, params (string Path, string Text)[] files) =>
        ProblemLoader.Parse(new ProblemSource("p.toml", text, [], [.. files.Select(file => new ProblemFile(file.Path, Encoding.UTF8.GetBytes(file.Text), false))]));

    /// <summary>A problem whose first variable is on line 2.</summary>
    public static string WithVariables(string variables) => $"[variables]\n{variables}\n[objective]\ncommand = [\"simulate\"]\n";

    /// <summary>Asserts that reading fails at the place, with a message that holds every part.</summary>
    public static void AssertRefused(Func<object> read, string place, params string[] parts)
    {
        var message = Assert.Throws<ProblemException>(read).Message;
        Assert.StartsWith($"{place}: ", message, StringComparison.Ordinal);
        Assert.All(parts, part => Assert.True(message.Contains(part, StringComparison.Ordinal), $"No \"{part}\" in: {message}"));
        Assert.True(message.Length < 600, $"The message has {message.Length} characters.");
    }

    public static string JsonOf(this Problem problem, params double[] point)
    {
        var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
        {
            problem.Variables.WriteJson(writer, point);
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The coordinates of every point of a run on a sphere.</summary>
    public static List<double> VisitedPoints(this SwarmSetup setup)
    {
        var (swarm, visited) = (new LocalSwarm(setup), new List<double>());
        while (swarm.Ask() is { } state)
        {
            visited.AddRange(state.Point);
            swarm.Coordinator.Record(state, Outcome.Of(Fitness.Of(setup.Goal, state.Point.Sum(x => x * x), 0)));
        }

        Assert.Equal(setup.Stop.Evaluations * setup.Space.Dimensions, visited.Count);
        return visited;
    }
}
