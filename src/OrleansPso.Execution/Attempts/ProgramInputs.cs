using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Templates;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Execution.Attempts;

/// <summary>All that a user's program is given: files, arguments, environment and variables.</summary>
internal sealed class ProgramInputs
{
    // CalculiX reads no more of a field than this, and says nothing of the rest.
    private const int LongestSafeField = 20;

    private readonly VariableTable _variables;
    private readonly Template[][] _steps;
    private readonly Dictionary<string, Template> _environment;
    private readonly Dictionary<string, InputFile> _files;
    private readonly string[][] _choices;
    private readonly string? _objection;

    public ProgramInputs(Problem problem)
    {
        var (spec, parser) = (problem.Objective, problem.Templates);
        _variables = problem.Variables;
        _steps = [.. spec.Steps.Select(step => step.Select(argument => parser.Parse(argument)).ToArray())];
        _environment = spec.Environment.ToDictionary(entry => entry.Key, entry => parser.Parse(entry.Value));
        var templates = spec.Templates.ToHashSet();
        var wanted = spec.Files.Concat(templates).ToHashSet();
        _files = problem.Source.Files.Where(file => wanted.Contains(file.Path)).ToDictionary(file => file.Path, file => new InputFile(file, templates.Contains(file.Path) ? parser : null));
        _choices = Array.ConvertAll(_steps, step => step.SelectMany(argument => argument.Placeholders).OfType<VariablePlaceholder>()
            .SelectMany(placeholder => placeholder.Variable.Choices ?? []).Select(choice => choice.Text).ToArray());
        _objection = OperatingSystem.IsWindows() ? ShippedPaths.ObjectionOnWindows(_files.Keys, problem.OutputFiles) : null;
    }

    public bool Includes(string file) => _files.ContainsKey(file);

    /// <summary>Writes the files unless the directory has them already, and gives a launch for each step; one without arguments for an assembly.</summary>
    /// <exception cref="EvaluationFailedException">A placeholder can't be filled in.</exception>
    public List<Invocation> Prepare(string directory, FieldValues values, List<string> notices, bool hasFiles = false)
    {
        if (_objection is not null)
        {
            throw new ObjectiveUnavailableException(_objection);
        }

        try
        {
            if (!hasFiles)
            {
                WriteFiles(directory, values, notices);
            }

            var environment = values.ToEnvironment();
            foreach (var (name, template) in _environment)
            {
                environment[name] = template.Render(values);
            }

            return [.. _steps.DefaultIfEmpty([]).Select((step, i) =>
                new Invocation([.. step.Select(argument => argument.Render(values))], directory, environment) { Choices = _choices.ElementAtOrDefault(i) ?? [] })];
        }
        catch (FormatException error)
        {
            throw new EvaluationFailedException($"{error.Message}.");
        }
    }

    public byte[] ContentOf(string file, FieldValues values) => _files[file].Content(values);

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

    private void WriteFiles(string directory, FieldValues values, List<string> notices)
    {
        foreach (var (path, file) in _files)
        {
            file.WriteInto(directory, values, (placeholder, field) =>
            {
                if (notices.Count == 0 && field.Length > LongestSafeField && placeholder.Format == FieldFormat.Plain && placeholder is not VariablePlaceholder { Variable.Choices: not null })
                {
                    notices.Add(
                        $"A number in a template has more than {LongestSafeField} characters: {placeholder} in {path}:{placeholder.Line} became {field}. Some programs, such as CalculiX,"
                        + $" read only {LongestSafeField} and then go on with a wrong number. {{{{{Wording.Shorten(placeholder.Text)},{LongestSafeField}}}}} writes as many digits as fit.");
                }
            });
        }

        if (_files.Values.Any(file => file.IsExecutable))
        {
            ChildProcess.AwaitLaunchesInProgress();
        }
    }
}
