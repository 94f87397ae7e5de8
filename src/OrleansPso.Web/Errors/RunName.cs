using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Errors;

/// <summary>Refuses a name that no run can have as a bad request, before the client takes it for a caller's bug.</summary>
internal static class RunName
{
    public static string Checked(string name) => RunNames.Objection(name) is { } objection ? throw Refusal.BadRequest(objection) : name;

    /// <summary>Checks the <c>{run}</c> of these routes.</summary>
    public static T CheckRunName<T>(this T routes)
        where T : IEndpointConventionBuilder =>
        routes.AddEndpointFilter((call, next) =>
        {
            Checked((string)call.HttpContext.GetRouteValue("run")!);
            return next(call);
        });
}
