using System.Text.Json.Serialization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using OrleansPso.Web.Security;

namespace OrleansPso.Web.Api;

/// <summary>What the OpenAPI document says beyond the routes.</summary>
internal static class ApiDescription
{
    private const string Scheme = "token";

    public static IServiceCollection AddApiDescription(this IServiceCollection services) => services
        .ConfigureHttpJsonOptions(json => json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict)
        .AddOpenApi(options =>
        {
            options.CreateSchemaReferenceId = type => OpenApiOptions.CreateDefaultSchemaReferenceId(type)?.Replace("Shape", "", StringComparison.Ordinal);
            options.AddDocumentTransformer((document, _, _) =>
            {
                Complete(document);
                return Task.CompletedTask;
            });
        });

    private static void Complete(OpenApiDocument document)
    {
        document.Info = new() { Title = "OrleansPso", Version = typeof(ApiDescription).Assembly.GetName().Version!.ToString(3) };
        document.Servers = [new() { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = WebSettings.TokenVariable });
        document.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] }];

        // The generator gives every type of body the schema of the JSON one.
        var bodies = document.Paths["/api/runs"].Operations![HttpMethod.Post].RequestBody!.Content!;
        foreach (var (_, body) in bodies.Where(body => body.Key != "application/json"))
        {
            body.Schema = new OpenApiSchema { Type = JsonSchemaType.String, Description = "A problem file that needs no other file." };
        }
    }
}
