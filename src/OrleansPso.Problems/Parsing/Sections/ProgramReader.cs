using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads what a command, worker, assembly or Python function needs to start: its arguments, environment and files.</summary>
internal sealed class ProgramReader(Section section, IFileSource source, PlaceholderCheck placeholders, ReadingLog log)
{
    private static readonly string[] AssemblyDependencies = ["*.dll", "*.so", "*.so.*", "*.dylib", "*.deps.json", "*.runtimeconfig.json", "runtimes"];

    private readonly List<string> _files = [];

    public ObjectiveSpec Read(ObjectiveSpec spec, TomlValue main, IReadOnlyList<OutputSpec> outputs)
    {
        // A copy that is left from a run by hand would pass for an evaluation's own result.
        HashSet<string> writtenAnew = ["variables.json", .. outputs.Select(output => output.File).OfType<string>()];
        var isCommand = spec.Kind == ObjectiveKind.Command;
        var steps = new StepsReader(source, ReadText, ShipUnlessWrittenAnew, log);
        var templates = Listed("templates").DistinctBy(file => file.Path).ToList();
        templates.ForEach(placeholders.CheckFile);
        _files.AddRange(Listed("files").Select(file => file.Path));

        spec = spec with
        {
            Assembly = spec.Kind == ObjectiveKind.Assembly ? ReadAssembly(main) : null,
            Steps = spec.Kind switch
            {
                ObjectiveKind.Assembly => [],
                ObjectiveKind.Python => [ReadPython(main, steps)],
                _ => steps.Read(main, allowsSeveral: isCommand),
            },
            Type = section["type"]?.AsText(),
            Stdin = section["stdin"] is { } stdin ? Ship(source.RequireFile(stdin)) : null,
            Environment = section["env"]?.AsSection().Entries.ToDictionary(entry => NameOf(entry.Key, entry.Value), entry => ReadText(entry.Value)) ?? [],
            Templates = templates.ConvertAll(file => file.Path),
        };
        spec = spec with { Files = [.. _files.Where(path => path == spec.Stdin || !writtenAnew.Contains(path)).Except(spec.Templates)] };
        NoteForgottenTemplates(isCommand ? spec.Files : [], spec);
        return spec;

        string ReadText(TomlValue setting) => placeholders.Check(setting, isPerEvaluation: isCommand);

        ProblemFile? ShipUnlessWrittenAnew(string path, Place place)
        {
            var file = writtenAnew.Contains(ShippedPaths.Of(path)) ? null : source.FindFile(path, place);
            _files.AddRange(file is null ? [] : [file.Path]);
            return file;
        }
    }

    private static string NameOf(string name, TomlValue setting) =>
        name.Length > 0 && !name.AsSpan().ContainsAny('=', '\0') ? name : throw setting.Error("this can't be the name of an environment variable");

    private IEnumerable<ProblemFile> Listed(string key) => (section[key]?.AsList() ?? []).SelectMany(item =>
    {
        var files = source.RequireFiles(item);
        if (ShippedPaths.IsOutside(item.AsText()))
        {
            log.Notice($"{Wording.Quote(item.AsText())} is copied into each evaluation's directory as {Wording.Quote(ShippedPaths.Of(item.AsText()))}.");
        }

        return files;
    });

    private string Ship(ProblemFile file)
    {
        _files.Add(file.Path);
        return file.Path;
    }

    private string ReadAssembly(TomlValue setting)
    {
        var assembly = source.RequireFile(setting);
        if (!assembly.Content.AsSpan().StartsWith("MZ"u8))
        {
            throw setting.Error($"{Wording.Quote(assembly.Path)} is not a .NET assembly; name the .dll that the build produces");
        }

        var folder = ShippedPaths.Split(setting.AsText()).Folder;
        _files.AddRange(AssemblyDependencies.SelectMany(pattern => source.FindInFolder(folder, pattern, setting.Place)).Select(file => file.Path));
        return Ship(assembly);
    }

    private List<string> ReadPython(TomlValue setting, StepsReader steps)
    {
        var (text, colon) = (setting.AsText().Trim(), setting.AsText().Trim().LastIndexOf(':'));
        if (colon < 0 || !text[..colon].EndsWith(".py", StringComparison.OrdinalIgnoreCase) || text[(colon + 1)..] is not [_, ..] name || !Expression.IsWord(name))
        {
            throw setting.Expected("a file and a function in it, as in \"model.py:score\"");
        }

        var module = Ship(source.RequireFile(setting with { Value = text[..colon] }));
        _files.AddRange(PythonModules.Beside(ShippedPaths.Split(text[..colon]).Folder, source, setting.Place).Select(file => file.Path));

        // As an array, its path may have spaces in it.
        var interpreter = section["interpreter"] is { } given ? steps.Read(given with { Value = given.AsList().ToList() }, allowsSeveral: false)[0] : [OperatingSystem.IsWindows() ? "python" : "python3"];
        return [.. interpreter, module, name];
    }

    private void NoteForgottenTemplates(IEnumerable<string> files, ObjectiveSpec spec)
    {
        foreach (var path in files.Where(path => path == spec.Stdin || spec.Steps.Any(step => step.Contains(path))))
        {
            if (placeholders.WouldFill(source.Files.First(file => file.Path == path)))
            {
                log.Notice($"{Wording.Quote(path)} has placeholders, but is copied as it is; list it in templates to have them filled in.");
            }
        }
    }
}
