using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Text;
using OrleansPso.Web.Errors;

namespace OrleansPso.Web.Api;

/// <summary>A problem with its files, as it is posted. Nothing in it can name a file on the server.</summary>
internal sealed record Submission(
    [property: Description("The text of the problem file.")] string Problem,
    [property: Description("A name that no run has. Without it, one is made up.")] string? Name = null,
    [property: Description("Settings that replace the file's, such as swarm.particles=40.")] string[]? Set = null,
    [property: Description("The files that the problem names.")] SubmittedFile[]? Files = null,
    [property: Description("Names of runs, or paths of exports among the files, whose results the run begins with.")] string[]? From = null)
{
    public const int MostBytes = 64 << 20;
    public const string TomlType = "application/toml";

    private const string FileName = "problem.toml";

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
    };

    /// <summary>Those of a bare problem file, whose encoding may have been guessed.</summary>
    internal byte[]? Bytes { get; private init; }

    /// <summary>Reads JSON, or a bare problem file.</summary>
    public static async Task<Submission> ReadAsync(HttpRequest request)
    {
        if (!request.HasJsonContentType())
        {
            using var file = new MemoryStream();
            await request.Body.CopyToAsync(file, request.HttpContext.RequestAborted);
            var bytes = file.ToArray();
            return request.ContentType is null ? throw WrongType(request) : new(TextDecoder.Decode(bytes)) { Bytes = bytes };
        }

        try
        {
            return await JsonSerializer.DeserializeAsync<Submission>(request.Body, Strict, request.HttpContext.RequestAborted) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            var cause = error.Message.Replace($"{typeof(Submission).Namespace}.", "", StringComparison.Ordinal);
            throw Refusal.BadRequest($"The body must be a JSON object with 'problem', and optionally 'name', 'set', 'files' and 'from'. {cause}");
        }
    }

    public static Refusal WrongType(HttpRequest request) =>
        new(StatusCodes.Status415UnsupportedMediaType, $"Content-Type must be application/json or {TomlType}, but is '{request.ContentType}'.");

    public ProblemSource ToSource() =>
        new(FileName, Problem, [.. WithoutNulls(Set, "set")], [.. WithoutNulls(Files, "files").Select(file => file.ToProblemFile())]);

    public IEnumerable<string> Sources() => WithoutNulls(From, "from");

    private static IEnumerable<T> WithoutNulls<T>(T[]? items, string name) =>
        (items ?? []).Select(item => item ?? throw Refusal.BadRequest($"'{name}' holds a null."));
}

/// <summary>A file of a <see cref="Submission"/>.</summary>
internal sealed record SubmittedFile(
    [property: Description("Relative to the problem file, with '/'.")] string Path,
    [property: Description("The content, if it is text. Give this or base64.")] string? Text = null,
    [property: Description("The content, as bytes.")] byte[]? Base64 = null,
    [property: Description("Whether it gets the run bit.")] bool Executable = false)
{
    public ProblemFile ToProblemFile() => (Text is null) == (Base64 is null)
        ? throw Refusal.BadRequest($"The file {Wording.Quote(Path)} needs exactly one of 'text' and 'base64'.")
        : new(Path, Base64 ?? System.Text.Encoding.UTF8.GetBytes(Text!), Executable);
}
