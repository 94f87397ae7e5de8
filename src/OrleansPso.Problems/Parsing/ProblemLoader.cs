using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Parsing;

/// <summary>Reads problems. Both ways in throw <see cref="ProblemException"/> for whatever is wrong with one.</summary>
internal static class ProblemLoader
{
    /// <summary>Reads a problem file, and gathers the files that it names.</summary>
    public static Problem Load(string path, IReadOnlyList<string> overrides)
    {
        var text = TextDecoder.Decode(ReadBytes(path));
        var origin = Path.GetFullPath(path);
        return Read(Path.GetFileName(path), text, overrides, new DiskFiles(Path.GetDirectoryName(origin)!), origin);
    }

    /// <summary>Reads a problem that comes with its files, without touching the disk.</summary>
    public static Problem Parse(ProblemSource source) =>
        Read(source.FileName, source.Text, source.Overrides, new StoredFiles(source.Files, new Place(Wording.Shorten(source.FileName))), origin: null);

    private static Problem Read(string fileName, string text, IReadOnlyList<string> overrides, IFileSource files, string? origin) =>
        text.Length > ProblemLimits.ProblemFileBytes ? throw TooLarge(fileName)
        : text.Contains('\0') ? throw new Place(fileName, 1).Error("this is not a text file; a problem file is plain text in TOML")
        : ProblemReader.Read(fileName, text, overrides, files, origin);

    private static ReadOnlySpan<byte> ReadBytes(string path)
    {
        var place = new Place(path.Length == 0 ? "''" : path);
        if (!File.Exists(path))
        {
            throw place.Error(Directory.Exists(path)
                ? "this is a folder, not a problem file"
                : $"there is no such file{new DiskFiles(Environment.CurrentDirectory).SuggestNeighbor(path)}");
        }

        try
        {
            // A pipe has no length to ask for, so the limit is found by reading one byte past it.
            using var stream = File.OpenRead(path);
            var buffer = GC.AllocateUninitializedArray<byte>(ProblemLimits.ProblemFileBytes + 1);
            var length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return length < buffer.Length ? buffer.AsSpan(0, length) : throw TooLarge(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw place.Error(error.Message);
        }
    }

    private static ProblemException TooLarge(string fileName) =>
        new Place(fileName).Error($"the file is larger than {Wording.Megabytes(ProblemLimits.ProblemFileBytes)}, which is the limit for a problem file");
}
