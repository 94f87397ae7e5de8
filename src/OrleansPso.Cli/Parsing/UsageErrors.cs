using System.CommandLine;
using OrleansPso.Problems.Text;

namespace OrleansPso.Cli.Parsing;

/// <summary>Words what is wrong with a command line, in one line and a pointer to the help.</summary>
internal static class UsageErrors
{
    public static string Describe(ParseResult given)
    {
        var command = given.CommandResult.Command;
        var help = command is RootCommand ? "pso --help" : $"pso {command.Name} --help";
        return $"error: {Cause(given, command)}\nSee '{help}'.";
    }

    private static string Cause(ParseResult given, Command command)
    {
        // The parser takes a misspelt option for an argument, and would blame the word after it.
        var arguments = command.Arguments.SelectMany(argument => given.GetResult(argument)?.Tokens ?? []).Select(token => token.Value);
        if (arguments.Concat(given.UnmatchedTokens).FirstOrDefault(LooksLikeOption) is { } option)
        {
            var name = option.Split('=')[0];
            var known = command.Options.Union(given.RootCommandResult.Command.Options.Where(known => known.Recursive));
            return $"Unknown option '{name}'{Wording.Suggest(name, known.Select(known => known.Name))}";
        }

        return command is RootCommand && given.UnmatchedTokens is [var word, ..]
            ? $"Unknown command '{word}'{Wording.Suggest(word, command.Subcommands.Select(known => known.Name))}"
            : given.Errors[0].Message;
    }

    private static bool LooksLikeOption(string word) => word is ['-', not (>= '0' and <= '9'), ..];
}
