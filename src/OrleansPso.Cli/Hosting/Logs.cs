using System.CommandLine;
using Microsoft.Extensions.Logging;
using OrleansPso.Cli.Parsing;

namespace OrleansPso.Cli.Hosting;

/// <summary>The logs on stderr. With <c>--verbose</c> that is all of them, Orleans' too.</summary>
internal static class Logs
{
    // ASP.NET's request logs would show the token in a link.
    public static void ShowAll(ILoggingBuilder logging) => ToStandardError(logging).AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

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
