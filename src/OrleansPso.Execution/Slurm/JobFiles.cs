using System.Globalization;
using OrleansPso.Execution.Commands;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Slurm;

/// <summary>The folder beside a job's directory, with its script, its streams and how it ended. Over a network, any of these may appear late.</summary>
internal sealed class JobFiles(string directory)
{
    public const string Suffix = ".job";
    public const string Starter = "start.sh";
    public const string Script = "job.sh";
    public const string Log = "log";
    public const string Stdin = "stdin";
    public const string Status = "status";
    public const string TimedOut = "timeout";

    private const string Submitted = "submitted";

    public string Folder { get; } = directory + Suffix;

    /// <summary>By which the scheduler knows the job.</summary>
    public string Name => Path.GetFileName(Folder);

    public bool IsPrepared => Directory.Exists(Folder);

    /// <summary>False also if this process's forerunner died before it heard the scheduler's answer.</summary>
    public bool WasSubmitted => File.Exists(PathOf(Submitted)) || Directory.Exists(PathOf("started"));

    public bool HasStatus => File.Exists(PathOf(Status));

    public string LogText => new FileInfo(PathOf(Log)) is { Exists: true, Length: > 0 } ? Decode(PathOf(Log), CancellationToken.None) : "";

    public string PathOf(string file) => Path.Combine(Folder, file);

    /// <summary>The streams of each step, and then the files that outputs are read from.</summary>
    public List<string> Results(PreparedCommand command) =>
        [.. command.Steps.SelectMany((_, i) => (string[])[PathOf($"{i + 1}.out"), PathOf($"{i + 1}.err")]), .. command.Results.Files.Select(file => Path.Combine(directory, file))];

    public int StepsBegun(PreparedCommand command) => command.Steps.Select((_, i) => PathOf($"{i + 1}.out")).Count(File.Exists);

    public void MarkSubmitted() => Folders.Try(() => File.WriteAllText(PathOf(Submitted), ""));

    /// <summary>How many steps ran, and the last one's exit code or null for a timeout. Null until every file has the size that it had on the node.</summary>
    public (int Steps, int? ExitCode)? ReadStatus(PreparedCommand command)
    {
        // Listing a folder makes an NFS client forget which files it found missing there.
        Folders.Try(() => _ = Directory.GetFiles(Folder).Length + Directory.GetFiles(directory).Length);
        var (results, lines) = (Results(command), HasStatus ? File.ReadAllLines(PathOf(Status)) : []);
        return lines.Length == results.Count + 1 && lines[0].Split(' ') is [var steps, var code] && results.Zip(lines[1..]).All(file => SizeOf(file.First) >= Number(file.Second))
            ? ((int)Number(steps), code == TimedOut ? null : (int)Number(code))
            : null;
    }

    /// <summary>Passes on a step's stream if it has one, and gives its end.</summary>
    public string ReadStream(int step, string kind, CancellationToken cancellation, params ITextSink[] sinks) =>
        PathOf($"{step + 1}.{kind}") is var path && File.Exists(path) ? Decode(path, cancellation, sinks) : "";

    public void Remove()
    {
        Folders.Remove(Folder);
        Folders.Remove(directory);
    }

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Only opening a file makes an NFS client ask for its size.</summary>
    private static long SizeOf(string path)
    {
        var size = -1L;
        Folders.Try(() =>
        {
            // A named pipe has no length, and opening it would block.
            using var file = new FileInfo(path).Length > 0 ? File.OpenHandle(path, share: FileShare.ReadWrite) : null;
            size = file is null ? 0 : RandomAccess.GetLength(file);
        });
        return size;
    }

    private static string Decode(string path, CancellationToken cancellation, params ITextSink[] sinks)
    {
        var tail = new TextTail();
        using var file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        new StreamDecoder([new ColourFilter(tail), .. sinks]).Read(file, cancellation);
        return tail.ToString();
    }
}
