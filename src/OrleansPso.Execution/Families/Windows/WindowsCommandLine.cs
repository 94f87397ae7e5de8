using System.Text.RegularExpressions;

namespace OrleansPso.Execution.Families.Windows;

/// <summary>On Windows a program gets one line, and splits it itself. For a batch file that falls to cmd.exe, which also runs commands that it finds there.</summary>
internal static partial class WindowsCommandLine
{
    public static bool IsBatchFile(string path) => Path.GetExtension(path).ToUpperInvariant() is ".BAT" or ".CMD";

    /// <summary>Why cmd.exe would not keep some text as it is, or null.</summary>
    /// <param name="file">The program's path.</param>
    /// <param name="arguments">Those of this launch.</param>
    /// <param name="choices">Every choice that a placeholder can put among them. Quotes don't make these safe, since a script takes them off to use one.</param>
    public static string? Objection(string file, IEnumerable<string> arguments, IEnumerable<string> choices)
    {
        var isShell = IsBatchFile(file) || Path.GetFileName(file).Equals("cmd.exe", StringComparison.OrdinalIgnoreCase);
        var text = (isShell ? choices : []).FirstOrDefault(choice => ActsWithoutQuotes().IsMatch(choice)) ?? (IsBatchFile(file) ? arguments : []).FirstOrDefault(argument => ActsInQuotes().IsMatch(argument));
        return text is null ? null
            : $"cmd.exe would take part of '{text}' for a command or a variable. Rename it, or pass it through a template or variables.json";
    }

    /// <summary>The program to start, and its line.</summary>
    public static (string Program, string Line) Of(ProgramStart start)
    {
        if (!IsBatchFile(start.File))
        {
            return (start.File, string.Join(' ', start.Arguments.Select(QuoteForProgram).Prepend($"\"{start.File}\"")));
        }

        // The folders above the directory may have any name, so a script that is in it is named from there.
        var script = start.File.StartsWith(start.Directory + '\\', StringComparison.OrdinalIgnoreCase) ? $".{start.File[start.Directory.Length..]}" : start.File;
        var words = start.Arguments.Prepend(script).Select(word => PlainForCmd().IsMatch(word) ? word : $"\"{word}\"");
        return (Path.Combine(Environment.SystemDirectory, "cmd.exe"), $"cmd.exe /d /v:off /s /c \"{string.Join(' ', words)}\"");
    }

    /// <summary>By the C runtime's rules, backslashes are special only before a quote.</summary>
    private static string QuoteForProgram(string argument) => argument.Length > 0 && !argument.Any(character => character == '"' || char.IsWhiteSpace(character))
        ? argument
        : $"\"{BackslashesBeforeQuote().Replace(argument, "$0$0").Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    [GeneratedRegex(@"\\+(?=""|\z)")]
    private static partial Regex BackslashesBeforeQuote();

    [GeneratedRegex(@"[""%\r\n]")]
    private static partial Regex ActsInQuotes();

    [GeneratedRegex(@"[""%\r\n&|<>^!]")]
    private static partial Regex ActsWithoutQuotes();

    [GeneratedRegex(@"\A[\w.+:\\/-]+\z")]
    private static partial Regex PlainForCmd();
}
