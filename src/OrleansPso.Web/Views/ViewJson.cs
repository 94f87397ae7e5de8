using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrleansPso.Web.Views;

/// <summary>How views are written for the scripts. The default encoder escapes markup, so the result is safe inside a report.</summary>
internal static class ViewJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };
}
