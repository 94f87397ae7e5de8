using System.Net.Http.Json;
using System.Text.Json;

namespace OrleansPso.Web.Tests;

/// <summary>Assertions on what the server answers.</summary>
internal static class Answers
{
    public static async Task IsRefusedAsync(this Task<HttpResponseMessage> request, int status, string cause)
    {
        using var response = await request;
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(cause, (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail").GetString());
    }

    public static async Task<JsonElement> IsJsonAsync(this Task<HttpResponseMessage> request, int status = 200)
    {
        using var response = await request;
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(status == (int)response.StatusCode, $"{response.StatusCode}: {body}");
        return JsonElement.Parse(body);
    }
}
