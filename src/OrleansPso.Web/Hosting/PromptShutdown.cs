namespace OrleansPso.Web.Hosting;

/// <summary>Cuts the requests that are still open soon after the host begins to stop, so that no stream or stalled browser holds up the exit.</summary>
internal sealed class PromptShutdown(RequestDelegate next, IHostApplicationLifetime lifetime)
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    public async Task InvokeAsync(HttpContext context)
    {
        using var deadline = new CancellationTokenSource();
        await using var cut = deadline.Token.Register(context.Abort);
        await using var countdown = lifetime.ApplicationStopping.Register(() => deadline.CancelAfter(Grace));
        await next(context);
    }
}
