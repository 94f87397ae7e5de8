using Microsoft.Extensions.Logging;

namespace OrleansPso.Cli.Hosting;

/// <summary>Orleans' logs, which show on stderr with <c>--verbose</c> and nowhere without it.</summary>
internal static class Logs
{
    public static void ShowAll(ILoggingBuilder logging) => logging
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        .AddSimpleConsole(format => (format.SingleLine, format.TimestampFormat) = (true, "HH:mm:ss.fff "))

        // Its request logs would show the token in a link.
        .AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
}
