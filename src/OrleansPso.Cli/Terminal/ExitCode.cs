using OrleansPso.Client;
using OrleansPso.Storage;

namespace OrleansPso.Cli.Terminal;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Infeasible = 3,
    Interrupted = 130,
}

internal static class ExitCodes
{
    /// <summary>How a command that followed this run ends.</summary>
    public static ExitCode Of(RunSummary run) => run.Status switch
    {
        RunStatus.Finished => run.Best is { Feasible: true } ? ExitCode.Done : ExitCode.Infeasible,
        RunStatus.Failed => ExitCode.Failed,
        _ => ExitCode.Interrupted,
    };
}
