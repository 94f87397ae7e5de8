using Microsoft.Extensions.Logging;
using OrleansPso.Client;
using OrleansPso.Problems;
using OrleansPso.Storage;
using OrleansPso.Web.Api;
using OrleansPso.Web.Errors;
using OrleansPso.Web.Pages;

namespace OrleansPso.Web.Hosting;

/// <summary>Turns whatever went wrong into an answer that names the cause: a page for a browser, and problem details (RFC 9457) otherwise.</summary>
internal sealed partial class ErrorResponses(RequestDelegate next, ILogger<ErrorResponses> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        Refusal? refusal;
        try
        {
            await next(context);
            refusal = context.Response.HasStarted ? null : ExplainRouting(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            refusal = Explain(error);
        }

        if (refusal is not null)
        {
            await AnswerAsync(context, refusal);
        }
    }

    private static Refusal? ExplainRouting(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => new(context.Response.StatusCode, $"There is nothing at {context.Request.Path.Value}."),
        StatusCodes.Status405MethodNotAllowed =>
            new(context.Response.StatusCode, $"{context.Request.Path.Value} takes {context.Response.Headers.Allow}, not {context.Request.Method}."),
        StatusCodes.Status415UnsupportedMediaType => Submission.WrongType(context.Request),
        _ => null,
    };

    private static Task AnswerAsync(HttpContext context, Refusal refusal)
    {
        context.Response.Headers.ContentDisposition = default;
        if (refusal.Status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        var wantsPage = context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
        var answer = wantsPage ? PageContent.Error(refusal.Status, refusal.Message).ToResult(refusal.Status) : Results.Problem(refusal.Message, statusCode: refusal.Status);
        return answer.ExecuteAsync(context);
    }

    private Refusal Explain(Exception error)
    {
        int? status = error switch
        {
            Refusal refusal => refusal.Status,
            BadHttpRequestException request => request.StatusCode,
            ProblemException => StatusCodes.Status400BadRequest,
            RunNotFoundException => StatusCodes.Status404NotFound,
            RunException or RunExistsException => StatusCodes.Status409Conflict,
            StoreException => StatusCodes.Status503ServiceUnavailable,
            _ => null,
        };
        if (status is not null)
        {
            return new(status.Value, error.Message);
        }

        LogUnexpected(error);
        return new(StatusCodes.Status500InternalServerError, $"Something unexpected went wrong ({error.GetType().Name}). The server's log has the details.");
    }

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private partial void LogUnexpected(Exception error);
}
