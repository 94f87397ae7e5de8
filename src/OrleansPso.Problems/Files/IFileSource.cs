using OrleansPso.Problems.Errors;

namespace OrleansPso.Problems.Files;

/// <summary>Where the files that a problem names come from: the user's disk, or a stored run.</summary>
/// <remarks>Paths are given as the user wrote them. What is found carries the path of <see cref="ShippedPaths.Of"/>.</remarks>
internal interface IFileSource
{
    /// <summary>The files that belong to the problem, once it has been read.</summary>
    IReadOnlyList<ProblemFile> Files { get; }

    ProblemFile? FindFile(string path, Place place);

    /// <summary>The files in a folder whose names match a pattern with <c>*</c> and <c>?</c>, and all within the folders that match.</summary>
    IReadOnlyList<ProblemFile> FindInFolder(string folder, string pattern, Place place);

    /// <summary>The names of what lies in a folder.</summary>
    IEnumerable<string> NamesIn(string folder);

    /// <summary>The absolute path of a program that would not work as a copy, or null.</summary>
    string? FindInstalledProgram(string path);
}
