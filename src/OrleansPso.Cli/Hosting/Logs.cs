using System.CommandLine;
using Microsoft.Extensions.Logging;
using OrleansPso.Cli.Parsing;

namespace OrleansPso.Cli.Hosting;

/// <summary>The logs on stderr. With <c>--verbose</c> that is all of them, Orleans' too.</summary>
internal static class Logs
{
    public static void ShowAll(ILoggingBuilder logging) => ToStandardError(logging);

    /// <summary>For a silo, which follows no run and so shows no notices.</summary>
    public static void ShowOwnWarnings(ILoggingBuilder logging, ParseResult given)
    {
        if (!given.GetValue(Inputs.Verbose))
        {
            ToStandardError(logging).SetMinimumLevel(LogLevel.None).AddFilter("OrleansPso", LogLevel.Warning);
        }
    }

    private static ILoggingBuilder ToStandardError(ILoggingBuilder logging) => logging
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        .AddSimpleConsole(format => (format.SingleLine, format.TimestampFormat) = (true, "HH:mm:ss.fff "));
}
