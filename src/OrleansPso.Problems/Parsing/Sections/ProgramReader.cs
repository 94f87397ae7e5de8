using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads what a command, worker or assembly needs to start: its arguments, environment and files.</summary>
internal sealed class ProgramReader(Section section, VariableTable variables, IFileSource source, ReadingLog log)
{
    private static readonly string[] AssemblyDependencies = ["*.dll", "*.so", "*.so.*", "*.dylib", "*.deps.json", "*.runtimeconfig.json", "runtimes"];

    private readonly List<string> _files = [];

    public ObjectiveSpec Read(ObjectiveSpec spec, TomlValue main, IReadOnlyList<OutputSpec> outputs)
    {
        // A copy that is left from a run by hand would pass for an evaluation's own result.
        HashSet<string> writtenAnew = ["variables.json", .. outputs.Select(output => output.File).OfType<string>()];
        var placeholders = new PlaceholderCheck(variables, areFilled: spec.Kind == ObjectiveKind.Command);
        var templates = Listed("templates").DistinctBy(file => file.Path).ToList();
        templates.ForEach(placeholders.CheckFile);
        _files.AddRange(Listed("files").Select(file => file.Path));

        spec = spec with
        {
            Assembly = spec.Kind == ObjectiveKind.Assembly ? ReadAssembly(main) : null,
            Arguments = spec.Kind == ObjectiveKind.Assembly ? [] : ReadArguments(main, placeholders, writtenAnew),
            Type = section["type"]?.AsText(),
            Stdin = section["stdin"] is { } stdin ? Ship(source.RequireFile(stdin)) : null,
            Environment = section["env"]?.AsSection().Entries.ToDictionary(entry => NameOf(entry.Key, entry.Value), entry => placeholders.Check(entry.Value)) ?? [],
            Templates = templates.ConvertAll(file => file.Path),
        };
        spec = spec with { Files = [.. _files.Where(path => path == spec.Stdin || !writtenAnew.Contains(path)).Except(spec.Templates)] };
        NoteForgottenTemplates(spec, placeholders);
        return spec;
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

    private List<string> ReadArguments(TomlValue setting, PlaceholderCheck placeholders, HashSet<string> writtenAnew)
    {
        if (setting.Value is string line && line.Trim().Contains(' '))
        {
            var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => $"\"{word}\"");
            throw setting.Expected("an array", $"; no shell splits it, so write [{Wording.List(words)}]");
        }

        var arguments = setting.AsList().Select(placeholders.Check).ToList();
        if (arguments.Count == 0 || string.IsNullOrWhiteSpace(arguments[0]))
        {
            throw setting.Error("it needs a program to start, as in [\"python3\", \"simulate.py\"]");
        }

        if (source.FindInstalledProgram(arguments[0]) is { } installed)
        {
            arguments[0] = installed;
            log.Pin($"{setting.Key}=[{string.Join(',', arguments.Select(Overrides.Quote))}]");
        }

        return [.. arguments.Select((argument, i) => ShipNamedFile(argument, isProgram: i == 0, setting.Place, writtenAnew))];
    }

    /// <summary>Includes the file that <c>sim.py</c> or <c>--model=a.dat</c> names, and points the argument at the copy.</summary>
    private string ShipNamedFile(string argument, bool isProgram, Place place, HashSet<string> writtenAnew)
    {
        var start = argument.StartsWith('-') ? argument.IndexOf('=') + 1 : 0;
        var path = argument[start..];
        if (ShippedPaths.IsAbsolute(path) || writtenAnew.Contains(ShippedPaths.Of(path)) || source.FindFile(path, place) is not { } file)
        {
            return argument;
        }

        Ship(file);
        var isAsWritten = path == file.Path || path == $"./{file.Path}";
        return isAsWritten ? argument : argument[..start] + (isProgram ? "./" : "") + file.Path;
    }

    private void NoteForgottenTemplates(ObjectiveSpec spec, PlaceholderCheck placeholders)
    {
        foreach (var path in spec.Files.Where(path => path == spec.Stdin || spec.Arguments.Contains(path)))
        {
            if (placeholders.WouldFill(source.Files.First(file => file.Path == path)))
            {
                log.Notice($"{Wording.Quote(path)} has placeholders, but is copied as it is; list it in templates to have them filled in.");
            }
        }
    }
}
