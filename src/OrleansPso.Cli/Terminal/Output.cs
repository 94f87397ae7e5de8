using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using OrleansPso.Client.Export;

namespace OrleansPso.Cli.Terminal;

/// <summary>Results go to stdout and messages to stderr. All text passes through here, so none of it can steer the terminal.</summary>
internal static partial class Output
{
    /// <summary>Whether someone is looking at stderr on a terminal that can redraw.</summary>
    public static bool IsInteractive => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void UseUtf8()
    {
        try
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }
        catch (IOException)
        {
            // A Windows service has no console whose code page could be set.
        }
    }

    public static void Print(string result) => Console.Out.WriteLine(Printable(result));

    public static void PrintJson(Action<Utf8JsonWriter> write)
    {
        using var stdout = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(stdout, EvaluationWriter.JsonOptions))
        {
            write(json);
        }

        stdout.Write("\n"u8);
    }

    public static void Tell(string message)
    {
        try
        {
            // A cluster URL given in the wrong place is quoted by whoever refuses it.
            Console.Error.WriteLine(Printable(UrlPassword().Replace(message, "$1***$2")));
        }
        catch (IOException)
        {
            // A full log or a closed terminal must not end a run.
        }
    }

    /// <summary>Spells out control characters other than line ends and tabs, and those that reverse the direction of text.</summary>
    public static string Printable(string text) =>
        Unprintable().Replace(text.Replace("\r\n", "\n", StringComparison.Ordinal), match => $"\\u{(int)match.Value[0]:X4}");

    /// <summary>A word as it has to be typed in a shell.</summary>
    public static string ShellWord(string word) =>
        word.All(character => char.IsLetterOrDigit(character) || "-_./:=+,@".Contains(character)) ? word
        : OperatingSystem.IsWindows() ? $"\"{word}\""
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"[\p{Cc}\u202A-\u202E\u2066-\u2069-[\n\t]]")]
    private static partial Regex Unprintable();

    [GeneratedRegex(@"(postgres(?:ql)?://[^:/\s]*:)(?!password@)\S*(@)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UrlPassword();
}
