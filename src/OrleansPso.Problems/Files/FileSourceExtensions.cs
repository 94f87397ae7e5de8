using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Files;

/// <summary>Finds the files that a setting names, or says what is wrong with it.</summary>
internal static class FileSourceExtensions
{
    public static ProblemFile RequireFile(this IFileSource files, TomlValue setting) =>
        files.FindFile(setting.AsText(), setting.Place) ?? throw NotFound(files, setting, "file");

    /// <summary>A file, all that is in a folder, or all that matches a last name such as <c>*.lib</c>.</summary>
    public static IReadOnlyList<ProblemFile> RequireFiles(this IFileSource files, TomlValue setting)
    {
        var path = setting.AsText();
        if (files.FindFile(path, setting.Place) is { } file)
        {
            return [file];
        }

        var (folder, name) = ShippedPaths.Split(path.TrimEnd('/', '\\'));
        var found = path.Length == 0 ? []
            : name is "." or ".." ? files.FindInFolder(path, "*", setting.Place)
            : files.FindInFolder(folder, name, setting.Place);
        return found.Count > 0 ? found : throw NotFound(files, setting, "file or folder");
    }

    /// <summary>The end of a sentence about a path that leads nowhere, if something beside it has a similar name.</summary>
    public static string? SuggestNeighbor(this IFileSource files, string path)
    {
        var (folder, name) = ShippedPaths.Split(path.TrimEnd('/', '\\'));
        var nearest = Wording.Nearest(name, files.NamesIn(folder).Where(other => other != name));
        return nearest is null ? null : $"; did you mean {Wording.Quote(ShippedPaths.Join(folder, nearest))}?";
    }

    private static ProblemException NotFound(IFileSource files, TomlValue setting, string what)
    {
        var path = setting.AsText();
        var hint = path.Any(char.IsControl) ? "; a backslash in double quotes begins an escape, so write the path with /"
            : files.SuggestNeighbor(path) ?? "; paths are relative to the problem file";
        return setting.Error($"there is no {what} {Wording.Quote(path)}{hint}");
    }
}
