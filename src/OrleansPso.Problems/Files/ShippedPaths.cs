using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Files;

/// <summary>Paths within an evaluation's directory. A silo may run on another system than the user, so none of this asks the local one.</summary>
internal static partial class ShippedPaths
{
    private const int LongestName = 255;
    private const int LongestPath = 1024;

    public static bool IsAbsolute(string path) => path is ['/' or '\\', ..] || (path is [var drive, ':', ..] && char.IsAsciiLetter(drive));

    /// <summary>The path with '/', and without any <c>.</c> or <c>..</c> that can be resolved.</summary>
    public static string Normalize(string written)
    {
        var parts = new List<string>();
        foreach (var part in written.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != "."))
        {
            if (part == ".." && parts is [.., not ".."])
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                parts.Add(part);
            }
        }

        return string.Join('/', parts);
    }

    /// <summary>Where a file or folder lands: <c>../models/x</c> at <c>models/x</c>, and an absolute path at its last name.</summary>
    public static string Of(string written)
    {
        var parts = Normalize(written).Split('/');
        return IsAbsolute(written) ? parts[^1] : string.Join('/', parts.SkipWhile(part => part == ".."));
    }

    /// <summary>Where a folder's entries land when they are named one by one.</summary>
    public static string FolderOfEntries(string written) => IsAbsolute(written) ? "" : Of(written);

    public static bool IsOutside(string written) => IsAbsolute(written) || Normalize(written).Split('/')[0] == "..";

    public static string Join(string folder, string name) => folder.Length == 0 ? name : $"{folder.TrimEnd('/')}/{name}";

    /// <summary>A path's folder, which is empty if there is none, and its last name.</summary>
    public static (string Folder, string Name) Split(string path) =>
        path.LastIndexOfAny(['/', '\\']) is var slash and >= 0 ? (path[..Math.Max(slash, 1)], path[(slash + 1)..]) : ("", path);

    /// <summary>Whether writing to it stays within the directory. Windows ignores the dots and spaces that end a name.</summary>
    public static bool IsSafe(string path) =>
        !IsAbsolute(path)
        && path.Length <= LongestPath
        && !path.Any(c => c == '\\' || char.IsControl(c))
        && path.Split('/').All(part => part.Length <= LongestName && part.TrimEnd('.', ' ').Length > 0);

    /// <summary>Why Windows would not keep these as files of their own, or null. Other systems do, so only a silo on Windows asks.</summary>
    public static string? ObjectionOnWindows(IReadOnlyCollection<string> inputs, IEnumerable<string> outputs) =>
        inputs.Concat(outputs).FirstOrDefault(path => path.Split('/').Any(name => NoFileOnWindows().IsMatch(name))) is { } path
            ? $"Windows can't have a file named '{path}'. Rename it: a name there has none of <>:\"|?*, doesn't end in a dot or a space, and is not a device's, such as aux or con."
            : inputs.GroupBy(each => each, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twins
                ? $"To Windows, '{string.Join("' and '", twins)}' are one file. Rename one of them."
                : null;

    [GeneratedRegex(@"[<>:""|?*]|[. ]\z|\A(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\.|\z)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoFileOnWindows();
}
