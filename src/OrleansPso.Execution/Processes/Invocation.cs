using System.Text.RegularExpressions;

namespace OrleansPso.Execution.Processes;

/// <summary>A program to start, with no shell in between.</summary>
/// <param name="Arguments">The program's name, then its arguments.</param>
/// <param name="Directory">Where it runs.</param>
/// <param name="Environment">What it gets on top of this process's environment.</param>
internal sealed partial record Invocation(IReadOnlyList<string> Arguments, string Directory, Dictionary<string, string> Environment)
{
    /// <summary>What it does not get of this process's environment.</summary>
    public IReadOnlyList<string> Withheld { get; init; } = [];

    /// <summary>Every choice that can stand in its arguments at some point.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Quoted so that it can be pasted into a shell.</summary>
    public string CommandLine => string.Join(' ', Arguments.Select(Quote));

    public static string Quote(string argument) =>
        PlainWord().IsMatch(argument) ? argument
        : OperatingSystem.IsWindows() ? $"\"{argument.Replace("\"", "\\\"", StringComparison.Ordinal)}\""
        : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"\A[\w./=:,+@%-]+\z")]
    private static partial Regex PlainWord();
}
