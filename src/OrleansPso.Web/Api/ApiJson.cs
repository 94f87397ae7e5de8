using System.Buffers;
using System.Text;
using System.Text.Json;
using OrleansPso.Client.Export;

namespace OrleansPso.Web.Api;

/// <summary>The API answers through the writers that the command line uses, so both give the same objects.</summary>
internal static class ApiJson
{
    public static string Text(Action<Utf8JsonWriter> write)
    {
        var json = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(json, EvaluationWriter.JsonOptions))
        {
            write(writer);
        }

        return Encoding.UTF8.GetString(json.WrittenSpan);
    }

    public static IResult Result(Action<Utf8JsonWriter> write, int status = StatusCodes.Status200OK) =>
        Results.Text(Text(write), "application/json; charset=utf-8", statusCode: status);
}
