using System.IO.Enumeration;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Files;

/// <summary>The files that came with a <see cref="ProblemSource"/>. They may come from anyone, so their paths are checked first.</summary>
internal sealed class StoredFiles : IFileSource
{
    private readonly SortedDictionary<string, ProblemFile> _byPath = new(StringComparer.Ordinal);

    public StoredFiles(IReadOnlyList<ProblemFile> files, Place place)
    {
        var size = new ShipmentSize();
        foreach (var file in files)
        {
            size.Add(file.Path, file.Content.Length, place);
            if (!ShippedPaths.IsSafe(file.Path))
            {
                throw place.Error($"the file name {Wording.Quote(file.Path)} is refused: it must be a relative path with '/', and without '.' or '..'");
            }

            if (!_byPath.TryAdd(file.Path, file))
            {
                throw place.Error($"the file {Wording.Quote(file.Path)} is given twice");
            }
        }

        if (files.SelectMany(file => FoldersAbove(file.Path)).FirstOrDefault(_byPath.ContainsKey) is { } clash)
        {
            throw place.Error($"{Wording.Quote(clash)} is both a file and a folder");
        }

        Files = files;
    }

    public IReadOnlyList<ProblemFile> Files { get; }

    public ProblemFile? FindFile(string path, Place place) => _byPath.GetValueOrDefault(ShippedPaths.Of(path));

    public IReadOnlyList<ProblemFile> FindInFolder(string folder, string pattern, Place place) =>
        [.. Within(folder).Where(entry => FileSystemName.MatchesSimpleExpression(pattern, entry.Name, ignoreCase: false)).Select(entry => entry.File)];

    public IEnumerable<string> NamesIn(string folder) => Within(folder).Select(entry => entry.Name).Distinct();

    public string? FindInstalledProgram(string path) => null;

    private static IEnumerable<string> FoldersAbove(string path) => Enumerable.Range(0, path.Length).Where(i => path[i] == '/').Select(i => path[..i]);

    private IEnumerable<(string Name, ProblemFile File)> Within(string folder)
    {
        var prefix = ShippedPaths.Join(ShippedPaths.FolderOfEntries(folder), "");
        return _byPath.Values.Where(file => file.Path.StartsWith(prefix, StringComparison.Ordinal)).Select(file => (file.Path[prefix.Length..].Split('/')[0], file));
    }
}
