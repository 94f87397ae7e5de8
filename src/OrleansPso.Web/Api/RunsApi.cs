using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using OrleansPso.Client;
using OrleansPso.Client.Export;
using OrleansPso.Client.Runs;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Web.Errors;
using OrleansPso.Web.Security;

namespace OrleansPso.Web.Api;

/// <summary>The routes under <c>/api/runs</c>.</summary>
internal static class RunsApi
{
    public static void MapRunsApi(this IEndpointRouteBuilder routes)
    {
        var runs = routes.MapGroup("/api/runs").WithTags("Runs").ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status401Unauthorized);
        runs.MapGet("", ListAsync).Described("listRuns", "Lists every run.").Produces<RunShape[]>();
        runs.MapPost("", SubmitAsync).Described("submitRun", "Starts a run from a problem and its files.")
            .Accepts<Submission>("application/json", Submission.TomlType, "text/plain")
            .Produces<RunShape>(StatusCodes.Status201Created)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge);

        var run = runs.MapGroup("/{run}").CheckRunName().ProducesProblem(StatusCodes.Status404NotFound);
        run.MapGet("", GetAsync).Described("getRun", "Where a run stands.").Produces<RunShape>();
        run.MapGet("/evaluations", EvaluationPages.ReadAsync).Described("listEvaluations", "A page of evaluations, in the order they finished.")
            .Produces<EvaluationPageShape>();
        run.MapGet("/events", RunEvents.Stream).Described("followRun", "Server-sent events: evaluation, status, and at last end.")
            .Produces<string>(contentType: "text/event-stream");
        run.MapGet("/export", ExportAsync).Described("exportRun", "Every evaluation, as pso export writes them.")
            .Produces<string>(contentType: "text/csv", additionalContentTypes: "application/jsonl");
        run.MapGet("/explain", ExplainAsync).Described("explainRun", "What mattered, as pso explain --json prints it.").Produces<Dictionary<string, object>>();
        run.MapPost("/cancel", CancelAsync).Described("cancelRun", "Ends a run. It keeps its results and can be resumed.")
            .WithMetadata(new AccessGuard.OpenToPages())
            .Produces<RunShape>()
            .ProducesProblem(StatusCodes.Status409Conflict);
        run.MapPost("/resume", ResumeAsync).Described("resumeRun", "Goes on with a run that is not running.")
            .Produces<RunShape>()
            .ProducesProblem(StatusCodes.Status409Conflict);
    }

    private static RouteHandlerBuilder Described(this RouteHandlerBuilder route, string operation, string summary) => route.WithName(operation).WithSummary(summary);

    private static async Task<IResult> ListAsync(PsoClient client, CancellationToken cancellation)
    {
        var runs = await client.ListAsync(cancellation);
        return ApiJson.Result(writer => writer.WriteArray(runs, run => run.WriteJson(writer)));
    }

    private static async Task<IResult> SubmitAsync(
        [Description("The run's name, where the body is a bare problem file.")] string? name,
        [FromQuery, Description("A run whose results it begins with, where the body is a bare problem file. Repeatable.")] string[]? from,
        HttpContext context,
        PsoClient client)
    {
        var submission = await Submission.ReadAsync(context.Request);
        name = (submission.Name ?? name) is { } given ? RunName.Checked(given) : null;
        var (source, options) = (submission.ToSource(), new RunOptions { Name = name, From = [.. submission.Sources(), .. from ?? []] });
        var run = await client.SubmitProblemAsync(
            ProblemLoader.Parse(source, submission.Bytes), options, path => source.Files.FirstOrDefault(file => file.Path == path), cancellation: context.RequestAborted);
        context.Response.Headers.Location = $"/api/runs/{Uri.EscapeDataString(run.Name)}";
        return ApiJson.Result(run.WriteJson, StatusCodes.Status201Created);
    }

    private static async Task<IResult> GetAsync(string run, PsoClient client, CancellationToken cancellation) =>
        ApiJson.Result((await client.GetAsync(run, cancellation)).WriteJson);

    private static async Task<IResult> ExplainAsync(string run, PsoClient client, CancellationToken cancellation) =>
        ApiJson.Result((await client.ExplainAsync(run, cancellation)).ToJson().WriteTo);

    private static async Task<IResult> CancelAsync(string run, PsoClient client)
    {
        var cancelled = await client.CancelAsync(run);
        return await Task.Run(() => SlurmChoice.CancelJobs(client.Store, cancelled.Record, CancellationToken.None)) is { } trouble
            ? throw new Refusal(StatusCodes.Status503ServiceUnavailable, trouble)
            : ApiJson.Result(cancelled.WriteJson);
    }

    private static async Task<IResult> ResumeAsync(
        string run,
        [Description("The new total, which lets a finished run go on.")] long? evaluations,
        [Description("How long it may run from now on, such as 8h.")] string? time,
        [Description("Whether to evaluate its failed points again.")] bool? retryFailed,
        HttpRequest request,
        PsoClient client)
    {
        if (request.ContentLength > 0)
        {
            throw Refusal.BadRequest("Resume takes no body. Give a new total as ?evaluations=N.");
        }

        var options = new ResumeOptions
        {
            Evaluations = evaluations is { } given ? Refusal.UnlessWithin(nameof(evaluations), given, 1) : null,
            Time = time is null ? null : Durations.Parse(time) ?? throw Refusal.BadRequest($"'time' must be {Durations.Examples}, but is {Wording.Quote(time)}."),
            RetryFailed = retryFailed ?? false,
        };

        // A server would evaluate on the login node, and repeat what the jobs have done.
        if (SlurmChoice.SavedFor(client.Store, await client.FindAsync(run, request.HttpContext.RequestAborted)) is not null)
        {
            throw new Refusal(StatusCodes.Status409Conflict, $"The evaluations of run '{run}' are Slurm jobs, so only 'pso resume' can go on with it.");
        }

        return ApiJson.Result((await client.ResumeWithAsync(run, options)).WriteJson);
    }

    private static async Task<IResult> ExportAsync(
        string run,
        PsoClient client,
        CancellationToken cancellation,
        [Description("csv or jsonl")] string format = "csv",
        [Description("Only the feasible evaluations that no other dominates.")] bool front = false)
    {
        var (kind, type) = format switch
        {
            "csv" => (ExportFormat.Csv, "text/csv; charset=utf-8"),
            "jsonl" => (ExportFormat.JsonLines, "application/jsonl"),
            _ => throw Refusal.BadRequest($"'format' must be csv or jsonl, but is {Wording.Quote(format)}."),
        };
        var record = await client.FindAsync(run, cancellation);
        if (!front)
        {
            return Results.Stream(body => client.ExportAsync(run, body, kind, cancellation), type, $"{run}.{format}");
        }

        // Before the answer begins, while a refusal can still be sent.
        FrontExport.RequireFront(record);
        return Results.Stream(body => client.ExportFrontAsync(run, body, kind, cancellation), type, $"{run}-front.{format}");
    }
}
