using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Execution.Attempts;

/// <summary>All that a user's program is given: files, arguments, environment and variables.</summary>
internal sealed class ProgramInputs
{
    private readonly VariableTable _variables;
    private readonly Template[] _arguments;
    private readonly Dictionary<string, Template> _environment;
    private readonly Dictionary<string, InputFile> _files;

    public ProgramInputs(Problem problem)
    {
        var spec = problem.Objective;
        _variables = problem.Variables;
        _arguments = [.. spec.Arguments.Select(Template.Parse)];
        _environment = spec.Environment.ToDictionary(entry => entry.Key, entry => Template.Parse(entry.Value));
        var templates = spec.Templates.ToHashSet();
        var wanted = spec.Files.Concat(templates).ToHashSet();
        _files = problem.Source.Files.Where(file => wanted.Contains(file.Path)).ToDictionary(file => file.Path, file => new InputFile(file, templates.Contains(file.Path)));
    }

    public bool Includes(string file) => _files.ContainsKey(file);

    public Launch Prepare(string directory, double[] point)
    {
        var fill = Filler(point);
        foreach (var file in _files.Values)
        {
            file.WriteInto(directory, fill);
        }

        if (_files.Values.Any(file => file.IsExecutable))
        {
            ChildProcess.AwaitLaunchesInProgress();
        }

        return new Launch(
            [.. _arguments.Select(argument => argument.Render(fill))],
            directory,
            _environment.ToDictionary(entry => entry.Key, entry => entry.Value.Render(fill)));
    }

    public byte[] ContentOf(string file, double[] point) => _files[file].Content(Filler(point));

    /// <summary>One JSON object and a line end. It is ASCII, so that a program's default encoding doesn't matter.</summary>
    public byte[] VariablesLine(double[] point)
    {
        var json = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(json, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            _variables.WriteJson(writer, point);
        }

        json.Write("\n"u8);
        return Ascii.IsValid(json.WrittenSpan)
            ? json.WrittenSpan.ToArray()
            : Encoding.ASCII.GetBytes(string.Concat(Encoding.UTF8.GetString(json.WrittenSpan).Select(c => char.IsAscii(c) ? c.ToString() : $"\\u{(int)c:x4}")));
    }

    private Func<Placeholder, string> Filler(double[] point) => placeholder => _variables.Format(placeholder.Name, point, placeholder.Format);
}
