using System.Text.RegularExpressions;
using OrleansPso.Execution.Families.Unix;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Slurm;

/// <summary>Slurm, through sbatch, squeue and scancel. It needs no accounting. The states are those under JOB STATE CODES in squeue(1).</summary>
internal sealed partial class SlurmScheduler : IScheduler
{
    // While the queue is full, sbatch itself tries again for two minutes.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly string[] _options;

    /// <param name="options">For sbatch, as they would be typed in a shell.</param>
    /// <exception cref="FormatException">They can't be read, or would make something else than one job.</exception>
    public SlurmScheduler(string options)
    {
        var words = Words().Match(options);
        _options = words.Success
            ? [.. words.Groups["word"].Captures.Select(word => Quoted().Replace(word.Value, "$2"))]
            : throw new FormatException("a quote is not closed");
        if (_options is [var first, ..] && !first.StartsWith('-'))
        {
            throw new FormatException($"it takes options for sbatch, such as --partition={first}");
        }

        if (Array.Find(_options, NotOneJob().IsMatch) is { } option)
        {
            throw new FormatException($"each evaluation is one job on this cluster, so leave out {option}");
        }
    }

    public string Name => "Slurm";

    /// <summary>Ours come last, and so win. A user who lays out tasks has said how many cores a job takes.</summary>
    public void Submit(string name, string directory, string script, string log, int cores, CancellationToken cancellation) => Run(
        [
            "sbatch", .. Array.Exists(_options, TaskLayout().IsMatch) ? [] : (string[])["--ntasks=1", $"--cpus-per-task={cores}"], .. _options,
            "--parsable", "--no-requeue", $"--job-name={name}", $"--chdir={directory}", $"--output={Pattern(directory, log)}", $"--error={Pattern(directory, log)}", Path.Combine(directory, script),
        ],
        cancellation);

    public ILookup<string, JobStatus> List(string name, CancellationToken cancellation) =>
        Run(["squeue", "--me", "--all", "--states=all", "--noheader", $"--name={name}", "--format=%T|%r|%Z"], cancellation).Split('\n')
            .Select(line => line.Split('|', 3)).Where(fields => fields.Length == 3)
            .ToLookup(fields => Path.GetFileName(fields[2].TrimEnd()), fields => StatusOf(fields[0].Trim(), fields[1]));

    public void Cancel(string name, CancellationToken cancellation) => Run(["scancel", "--quiet", "--me", $"--name={name}"], cancellation);

    public JobStatus? EndIn(string log) => MemoryKill().IsMatch(log) ? StatusOf("OUT_OF_MEMORY") : Cancellation().Match(log) is { Success: true } line
        ? StatusOf(line.Groups["cause"].Value switch { "TIME LIMIT" => "TIMEOUT", "PREEMPTION" => "PREEMPTED", "NODE FAILURE" => "NODE_FAIL", _ => "CANCELLED" })
        : null;

    private static JobStatus StatusOf(string state, string reason = "") => state switch
    {
        "COMPLETED" => new(JobState.Completed, state),
        "FAILED" => new(JobState.Failed, $"{state}, {reason}"),
        "CANCELLED" or "NODE_FAIL" or "BOOT_FAIL" or "DEADLINE" or "REVOKED" => new(JobState.Lost, state),
        "PREEMPTED" => new(JobState.Preempted, state),
        "TIMEOUT" => new(JobState.TimeLimit, $"{state}; raise --time"),
        "OUT_OF_MEMORY" => new(JobState.MemoryLimit, $"{state}; raise --mem"),
        "PENDING" or "REQUEUE_HOLD" or "RESV_DEL_HOLD" or "SPECIAL_EXIT" => new(JobState.Pending, reason),

        // Every other state, such as SUSPENDED or COMPLETING, is one that a job passes through.
        _ => new(JobState.Running, state),
    };

    /// <summary>Slurm fills in %j and the like in the whole path, unless that holds a backslash, which it drops.</summary>
    private static string Pattern(string directory, string file) => Path.Combine(directory, file) is var path && path.AsSpan().ContainsAny('%', '\\')
        ? $"/\\{path[1..].Replace(@"\", @"\\", StringComparison.Ordinal)}"
        : path;

    private static string Run(string[] command, CancellationToken cancellation)
    {
        // The user's own filters would hide our jobs. A job with our mark would be killed with this process, where it runs on this machine.
        var invocation = new Invocation(command, "/", [])
        {
            Withheld = [FamilyMarks.Variable, .. Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => Setting().IsMatch(name))],
        };
        var (exitCode, stdout, stderr) = ToolRun.Of(invocation, Patience, cancellation);
        return exitCode == 0 ? stdout : throw new SchedulerException(
            exitCode is null ? $"{command[0]} did not answer." : string.Join(' ', stderr.Split('\n', StringSplitOptions.RemoveEmptyEntries).Distinct()),
            mayMend: exitCode is null || (Passing().IsMatch(stderr) && !LimitOnEachJob().IsMatch(stderr)));
    }

    [GeneratedRegex("""\A\s*((?<word>(?>([^\s'"]|'[^']*'|"[^"]*")+))\s*)*\z""")]
    private static partial Regex Words();

    [GeneratedRegex("""(['"])(.*?)\1""", RegexOptions.Singleline)]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\A(--(array|wrap|wait|test-only|clusters?|help|usage|version)(=|\z)|-[aWMhV])")]
    private static partial Regex NotOneJob();

    [GeneratedRegex(@"\A(--(ntasks|cpus-per-|nodes)|-[ncN])")]
    private static partial Regex TaskLayout();

    [GeneratedRegex(@"\A(SQUEUE_|SCANCEL_|SBATCH_(ARRAY_INX|WAIT)\z)")]
    private static partial Regex Setting();

    [GeneratedRegex("unable to contact|timed out|zero bytes|connection (refused|failure)|temporarily|standby mode|node not available|submit limit|(Max|Grp)Submit", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Passing();

    // Slurm has one sentence for all limits of an account, and names the limit on a line before it.
    [GeneratedRegex(@"\b(QOS|Assoc)(Min\w+|\w*(PerJob|PerNode|Wall)\w*)")]
    private static partial Regex LimitOnEachJob();

    [GeneratedRegex(@"oom[-_]kill event|exceeded (job |step |virtual )?memory limit", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MemoryKill();

    [GeneratedRegex(@"\*\*\* JOB \S+ ON \S+ CANCELLED AT \S+( DUE TO (?<cause>TIME LIMIT|PREEMPTION|NODE FAILURE))?")]
    private static partial Regex Cancellation();
}
