using System.Text.Json;
using System.Text.RegularExpressions;
using OrleansPso.Execution.Output;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Commands;

/// <summary>Reads what one run of a command gave: the last line of its stdout, or the problem's <c>[outputs]</c>.</summary>
internal sealed partial class CommandResults
{
    /// <summary>Given to an input file that is also a result file, to show afterwards whether the program wrote to it.</summary>
    private static readonly DateTime Untouched = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly Problem _problem;
    private readonly string _directory;
    private readonly Scanners _stdout;
    private LastLine? _lastLine;
    private int _steps;

    public CommandResults(Problem problem, string directory)
    {
        (_problem, _directory) = (problem, directory);
        _stdout = ScannersFor(null);
    }

    /// <summary>What has been read of <c>[outputs]</c>, also if a later one could not be.</summary>
    public List<Finding> Findings { get; } = [];

    /// <inheritdoc cref="Problem.OutputFiles"/>
    public IEnumerable<string> Files => _problem.OutputFiles;

    public bool HasAllFiles => Files.Select(Resolve).All(IsWritten);

    /// <summary>To be called after the inputs are written and before the launch.</summary>
    public void MarkUntouched(Func<string, bool> isInput)
    {
        foreach (var file in Files.Where(isInput))
        {
            File.SetLastWriteTimeUtc(Path.Combine(_directory, file), Untouched);
        }
    }

    /// <summary>Where the next step's stdout goes. Patterns see that of all steps, while an answer must come from the last.</summary>
    public ITextSink NextStdout()
    {
        _stdout.Append(_steps++ > 0 ? "\n" : "");
        return _problem.Outputs.Count > 0 ? _stdout : new ColourFilter(_lastLine = new(_problem.HasSeries));
    }

    public JsonElement Read(CancellationToken cancellation)
    {
        if (_lastLine is not null)
        {
            return _lastLine.Finish() is { Length: > 0 } line
                ? Answer.Parse(line, "The last line of stdout")
                : throw new EvaluationFailedException("The command printed nothing. Its last line must be a number or a JSON object, unless the problem has [outputs].");
        }

        Findings.AddRange(_stdout.Finish("stdout"));
        foreach (var file in Files)
        {
            Findings.AddRange(Scan(file, cancellation).Finish(file));
        }

        var found = Findings.ToDictionary(finding => finding.Name, finding => finding.Value);
        return JsonSerializer.SerializeToElement(_problem.Outputs.ToDictionary(output => output.Name, output => found[output.Name]));
    }

    // An escape character in any of its spellings, or the end of a colour code.
    [GeneratedRegex(@"\\e|\\x1[bB]|\\0?33|\\u001[bB]|\e|\\\[[^ ]{0,12}m|[0-9*+?]m\(")]
    private static partial Regex ColourCode();

    private static bool IsWritten(FileInfo file) => file.Exists && file.LastWriteTimeUtc != Untouched;

    private FileInfo Resolve(string name) =>
        new FileInfo(Path.Combine(_directory, name)) is var file && file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;

    private Scanners ScannersFor(string? file) => new([.. _problem.Outputs.Where(output => output.File == file)]);

    private Scanners Scan(string name, CancellationToken cancellation)
    {
        try
        {
            var file = Resolve(name);
            if (!IsWritten(file))
            {
                throw new EvaluationFailedException($"The command did not write {name}.");
            }

            // Pipes and devices, which might never end, have no length either.
            if (file.Length == 0)
            {
                throw new EvaluationFailedException($"The command left {name} empty.");
            }

            var scanners = ScannersFor(name);
            using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            new StreamDecoder(scanners).Read(stream, cancellation);
            return scanners;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EvaluationFailedException($"Can't read {name}: {error.Message}");
        }
    }

    /// <summary>All the outputs of one text. Only a pattern that spells out colour codes gets to see them.</summary>
    private sealed class Scanners : IOutputScanner
    {
        private readonly List<(IOutputScanner Scanner, ITextSink Sink)> _all = [];

        public Scanners(OutputSpec[] outputs)
        {
            foreach (var patterns in outputs.OfType<PatternOutput>().GroupBy(output => ColourCode().IsMatch(output.Pattern.ToString())))
            {
                Add(new PatternScanner([.. patterns]), keepsColours: patterns.Key);
            }

            if (outputs.OfType<TableOutput>().ToList() is [_, ..] tables)
            {
                Add(new TableScanner(tables), keepsColours: false);
            }
        }

        public void Append(ReadOnlySpan<char> text)
        {
            foreach (var (_, sink) in _all)
            {
                sink.Append(text);
            }
        }

        public IEnumerable<Finding> Finish(string place) => _all.SelectMany(each => each.Scanner.Finish(place));

        private void Add(IOutputScanner scanner, bool keepsColours) => _all.Add((scanner, keepsColours ? scanner : new ColourFilter(scanner)));
    }
}
