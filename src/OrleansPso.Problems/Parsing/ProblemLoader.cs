using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing.Sections;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Parsing;

/// <summary>Reads problems. Each way in throws <see cref="ProblemException"/> for whatever is wrong with one.</summary>
internal static class ProblemLoader
{
    /// <summary>Reads a problem file, and gathers the files that it names.</summary>
    public static Problem Load(string path, IReadOnlyList<string> overrides)
    {
        var (bytes, name, origin) = (ReadBytes(path).ToArray(), Path.GetFileName(path), Path.GetFullPath(path));
        return Read(new(name, TextDecoder.Decode(bytes), overrides, []), new DiskFiles(Path.GetDirectoryName(origin)!), origin, isOfRelease1: false, LogFor(name, bytes));
    }

    /// <summary>Reads a problem that comes with its files, without touching the disk.</summary>
    /// <param name="source">All of it.</param>
    /// <param name="bytes">What its text was decoded from, if it was.</param>
    public static Problem Parse(ProblemSource source, byte[]? bytes = null) => Parse(source, isOfRelease1: false, LogFor(source.FileName, bytes ?? []));

    /// <summary>Reads the problem of a stored run, as the release that stored it did.</summary>
    public static Problem Open(ProblemSource stored) => Parse(stored, isOfRelease1: stored.Overrides is not [Problem.DialectMark, ..], new ReadingLog());

    private static ReadingLog LogFor(string fileName, byte[] bytes)
    {
        var log = new ReadingLog();
        log.NoteEncoding(new(fileName, bytes, Executable: false));
        return log;
    }

    private static Problem Parse(ProblemSource source, bool isOfRelease1, ReadingLog log) => Read(
        source with { Overrides = [.. source.Overrides.SkipWhile(assignment => assignment == Problem.DialectMark)] },
        new StoredFiles(source.Files, new Place(Wording.Shorten(source.FileName))),
        origin: null,
        isOfRelease1,
        log);

    private static Problem Read(ProblemSource source, IFileSource files, string? origin, bool isOfRelease1, ReadingLog log) =>
        source.Text.Length > ProblemLimits.ProblemFileBytes ? throw TooLarge(source.FileName)
        : source.Text.Contains('\0') ? throw new Place(source.FileName, 1).Error("this is not a text file; a problem file is plain text in TOML")
        : ProblemReader.Read(source, files, origin, isOfRelease1, log);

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
