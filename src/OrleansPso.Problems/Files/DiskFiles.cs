using System.IO.Enumeration;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Files;

/// <summary>Gathers the files that a problem names from the disk, relative to the problem file.</summary>
internal sealed class DiskFiles(string problemFolder) : IFileSource
{
    /// <summary>Stands for an empty folder, which a program may expect to write into.</summary>
    private const string Placeholder = ".keep";

    private static readonly EnumerationOptions HiddenOnesToo = new() { AttributesToSkip = 0 };

    private static readonly string[] NeverShipped = [".pso", ".git", "__pycache__"];

    private readonly SortedDictionary<string, (string FullPath, ProblemFile File)> _gathered = new(StringComparer.Ordinal);
    private readonly ShipmentSize _size = new();

    public IReadOnlyList<ProblemFile> Files => [.. _gathered.Values.Select(entry => entry.File)];

    public ProblemFile? FindFile(string path, Place place) =>
        FullPathOf(path) is { } fullPath && File.Exists(fullPath) ? Gather([(new FileInfo(fullPath), ShippedPaths.Of(path))], place)[0] : null;

    public IReadOnlyList<ProblemFile> FindInFolder(string folder, string pattern, Place place)
    {
        var target = ShippedPaths.FolderOfEntries(folder);
        var matches = EntriesOf(folder).Where(entry => FileSystemName.MatchesSimpleExpression(pattern, entry.Name, ignoreCase: false));
        return Gather(matches.SelectMany(entry => Walk(entry, ShippedPaths.Join(target, entry.Name), [Path.GetDirectoryName(entry.FullName)!])), place);
    }

    public IEnumerable<string> NamesIn(string folder) => EntriesOf(folder).Select(entry => entry.Name);

    // The interpreter of a Python virtual environment finds its packages by where it lies.
    public string? FindInstalledProgram(string path) =>
        !ShippedPaths.IsAbsolute(path) && FullPathOf(path) is { } fullPath && File.Exists(fullPath) && File.Exists(FullPathOf($"{path}/../../pyvenv.cfg"))
            ? fullPath
            : null;

    private static IEnumerable<(FileInfo File, string Path)> Walk(FileSystemInfo entry, string path, string[] above)
    {
        if (entry is not DirectoryInfo folder)
        {
            return [((FileInfo)entry, path)];
        }

        // A link back to a folder above would never end.
        var realPath = RealPathOf(folder);
        if (NeverShipped.Contains(folder.Name) || IsStore(folder.FullName) || above.Contains(realPath))
        {
            return [];
        }

        var entries = folder.GetFileSystemInfos().OrderBy(inner => inner.Name, StringComparer.Ordinal).ToList();
        return entries.Count == 0
            ? [(new FileInfo(Path.Combine(folder.FullName, Placeholder)), $"{path}/{Placeholder}")]
            : entries.SelectMany(inner => Walk(inner, $"{path}/{inner.Name}", [.. above, realPath]));
    }

    // --store may have given it any name.
    private static bool IsStore(string folder) => File.Exists(Path.Combine(folder, "runs.db")) && Directory.Exists(Path.Combine(folder, "locks"));

    private static string RealPathOf(FileSystemInfo entry) =>
        Path.TrimEndingDirectorySeparator((entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true)!).FullName);

    private static long LengthOf(FileInfo file) => new FileInfo(RealPathOf(file)) is { Exists: true } target ? target.Length : 0;

    // Pipes and devices have no length, and opening one may block.
    private static ProblemFile Read(FileInfo file, string path) => LengthOf(file) == 0
        ? new(path, [], Executable: false)
        : new(path, File.ReadAllBytes(file.FullName), !OperatingSystem.IsWindows() && File.GetUnixFileMode(file.FullName).HasFlag(UnixFileMode.UserExecute));

    private string? FullPathOf(string path) => path.Contains('\0') ? null : Path.GetFullPath(path.Replace('\\', '/'), problemFolder);

    private IEnumerable<FileSystemInfo> EntriesOf(string folder) => Directory.Exists(FullPathOf(folder))
        ? new DirectoryInfo(FullPathOf(folder)!).EnumerateFileSystemInfos("*", HiddenOnesToo).OrderBy(entry => entry.Name, StringComparer.Ordinal)
        : [];

    private List<ProblemFile> Gather(IEnumerable<(FileInfo File, string Path)> found, Place place)
    {
        try
        {
            // All are measured before any is read, so that too much is refused at once.
            return [.. found.Select(entry => Measure(entry.File, entry.Path, place)).ToList().Select(entry => Keep(entry.File, entry.Path))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw place.Error(error.Message);
        }
    }

    private (FileInfo File, string Path) Measure(FileInfo file, string path, Place place)
    {
        if (!_gathered.TryGetValue(path, out var earlier))
        {
            _size.Add(path, LengthOf(file), place);
        }
        else if (earlier.FullPath != file.FullName)
        {
            throw place.Error($"both '{earlier.FullPath}' and '{file.FullName}' would be copied to {Wording.Quote(path)}");
        }

        return ShippedPaths.IsSafe(path) ? (file, path) : throw place.Error($"the file {Wording.Quote(path)} has a name that not every system can store");
    }

    private ProblemFile Keep(FileInfo file, string path)
    {
        if (!_gathered.TryGetValue(path, out var entry))
        {
            _gathered[path] = entry = (file.FullName, Read(file, path));
        }

        return entry.File;
    }
}
