using OrleansPso.Execution.Commands;
using OrleansPso.Execution.Processes;
using static System.FormattableString;

namespace OrleansPso.Execution.Slurm;

/// <summary>The shell script that runs a command on a node, which needs neither pso nor .NET. <see cref="JobFiles"/> reads what it leaves.</summary>
internal static class JobScript
{
    // The timeout is slept in parts, so that a job that is suspended loses at most one.
    private const int TimerParts = 100;

    /// <summary>Slurm refuses a script with a CR LF, which a user's text may hold, so what is submitted only starts this one.</summary>
    public const string Starter = $"#!/bin/sh\nexec /bin/sh ./{JobFiles.Script}\n";

    public static string Of(PreparedCommand command, JobFiles files) => Invariant($$"""
        job={{Invocation.Quote(files.Folder)}} number=0 late= timer=

        # A submission whose answer was lost may have been made twice.
        mkdir "$job/started" || exit 0
        cd {{Invocation.Quote(command.Directory)}} && setsid=$(command -v setsid) || exit 1

        signal() { kill -s "$1" -- "-$step" 2>/dev/null; }
        trap 'signal TERM; wait "$step"; exit 143' TERM
        trap 'late=yes' ALRM
        {{Timer(command.Spec.Timeout)}}

        run() {
          program=$1
          shift
          case $program in */*) ;; *) [ -f "$program" ] && [ -x "$program" ] && program=./$program ;; esac
          number=$((number + 1))
          env -- {{Words(command.Steps[0].Environment.Select(variable => $"{variable.Key}={variable.Value}"))}} \
            "$setsid" "$program" "$@" <"$job/{{JobFiles.Stdin}}" >"$job/$number.out" 2>"$job/$number.err" &
          step=$!
          wait "$step" 2>/dev/null
          code=$?
          if [ -n "$late" ]; then code={{JobFiles.TimedOut}}; signal TERM; sleep 3; elif signal 0; then sleep 0.3; fi
          signal KILL
          case $code in {{(command.Spec.ExitCodes is { } accepted ? string.Join('|', accepted.Select(code => Invariant($"{code}")).Append("none")) : "[0-9]*")}}) ;; *) return 1 ;; esac
          [ "$code" -lt 126 ] || ! grep -q '^setsid: ' "$job/$number.err"
        }

        {{string.Join(" &&\n", command.Steps.Select(step => $"run {Words(step.Arguments)}"))}}
        [ -z "$timer" ] || kill -s KILL "$timer"

        # The sizes tell whoever reads these over a network when all has arrived.
        {
          echo "$number $code"
          for file in {{Words(files.Results(command))}}; do
            if [ -f "$file" ]; then wc -c <"$file" || echo -1; else echo -1; fi
          done
        } >"$job/{{JobFiles.Status}}.new" && mv "$job/{{JobFiles.Status}}.new" "$job/{{JobFiles.Status}}"

        """);

    private static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Invocation.Quote));

    private static string Timer(TimeSpan? timeout)
    {
        var parts = (int)Math.Clamp(timeout?.TotalSeconds ?? 0, 1, TimerParts);
        return timeout is null ? "" : Invariant($"""
            (part=0; while [ $part -lt {parts} ]; do sleep {timeout.Value.TotalSeconds / parts:F3}; part=$((part + 1)); done; while kill -s ALRM $$; do sleep 1; done) 2>/dev/null &
            timer=$!
            """);
    }
}
