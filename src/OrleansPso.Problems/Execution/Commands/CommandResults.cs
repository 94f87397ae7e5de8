using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Problems.Execution.Output;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Commands;

/// <summary>Reads what one run of a command gave: the last line of its stdout, or the problem's <c>[outputs]</c>.</summary>
internal sealed class CommandResults
{
    /// <summary>Given to an input file that is also a result file, to show afterwards whether the program wrote to it.</summary>
    private static readonly DateTime Untouched = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly IReadOnlyList<OutputSpec> _outputs;
    private readonly string _directory;

    /// <summary>To be made after the inputs are written and before the launch.</summary>
    public CommandResults(IReadOnlyList<OutputSpec> outputs, string directory, Func<string, bool> isInput)
    {
        (_outputs, _directory) = (outputs, directory);
        Stdout = outputs.Count == 0 ? new LastLine() : ScannerFor(null);
        foreach (var file in Files.Where(isInput))
        {
            File.SetLastWriteTimeUtc(Path.Combine(directory, file), Untouched);
        }
    }

    public ITextSink Stdout { get; }

    private IEnumerable<string> Files => _outputs.Select(output => output.File).OfType<string>().Distinct();

    public JsonElement Read(CancellationToken cancellation)
    {
        if (Stdout is LastLine lastLine)
        {
            return lastLine.Finish() is { Length: > 0 } line
                ? Answer.Parse(line, "The last line of stdout")
                : throw new EvaluationFailedException("The command printed nothing. Its last line must be a number or a JSON object, unless the problem has [outputs].");
        }

        var found = new Dictionary<string, double>();
        ((PatternScanner)Stdout).Finish("stdout", found);
        foreach (var file in Files)
        {
            Scan(file, cancellation).Finish(file, found);
        }

        return Answer.Of(new JsonObject(_outputs.Select(output => KeyValuePair.Create(output.Name, (JsonNode?)found[output.Name]))));
    }

    private PatternScanner ScannerFor(string? file) => new([.. _outputs.Where(output => output.File == file)]);

    private PatternScanner Scan(string name, CancellationToken cancellation)
    {
        try
        {
            var file = new FileInfo(Path.Combine(_directory, name));
            file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            if (!file.Exists || file.LastWriteTimeUtc == Untouched)
            {
                throw new EvaluationFailedException($"The command did not write {name}.");
            }

            // Pipes and devices, which might never end, have no length either.
            if (file.Length == 0)
            {
                throw new EvaluationFailedException($"The command left {name} empty.");
            }

            var scanner = ScannerFor(name);
            using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            StreamDecoder.Read(stream, text =>
            {
                cancellation.ThrowIfCancellationRequested();
                scanner.Append(text);
            });
            return scanner;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EvaluationFailedException($"Can't read {name}: {error.Message}");
        }
    }
}
