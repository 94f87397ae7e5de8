using System.Text.RegularExpressions;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Finds what travels with a Python file: the modules beside it, and the folders beside it that any of those import.</summary>
internal static partial class PythonModules
{
    private static readonly string[] Modules = ["*.py", "*.so", "*.pyd"];

    public static List<ProblemFile> Beside(string folder, IFileSource source, Place place)
    {
        var (files, unvisited) = (ModulesIn(folder).ToList(), source.NamesIn(folder).ToHashSet());
        for (var i = 0; i < files.Count; i++)
        {
            foreach (var name in ImportsOf(files[i]).Where(unvisited.Remove))
            {
                // A package may need its data. A folder that only shares a name with an import may hold anything.
                var path = ShippedPaths.Join(folder, name);
                files.AddRange(source.NamesIn(path).Contains("__init__.py") ? source.FindInFolder(folder, name, place) : ModulesIn(path));
            }
        }

        return files;

        IEnumerable<ProblemFile> ModulesIn(string path) => Modules.SelectMany(pattern => source.FindInFolder(path, pattern, place));
    }

    private static IEnumerable<string> ImportsOf(ProblemFile file) => !file.Path.EndsWith(".py", StringComparison.Ordinal)
        ? []
        : Import().Matches(TextDecoder.Decode(file.Content)).SelectMany(import => import.Groups["name"].Captures).Select(name => name.Value);

    [GeneratedRegex(@"(^|[;:])[ \t]*(from|import)[ \t]+(?<name>\w+)([\w. \t]*,[ \t]*(?<name>\w+))*", RegexOptions.Multiline)]
    private static partial Regex Import();
}
