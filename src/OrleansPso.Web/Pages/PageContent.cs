using Microsoft.AspNetCore.WebUtilities;

namespace OrleansPso.Web.Pages;

/// <summary>The pages that the server sends. They hold no data: their scripts ask for the views.</summary>
internal static class PageContent
{
    public static Html Runs() => Live("Runs", Html.Template("runs.html"), "runs-page.js", hasCharts: false);

    public static Html Run(string name) => Live(name, RunBody(name), "run-page.js", hasCharts: true);

    public static Html Compare() => Live("Compare runs", Html.Template("compare.html"), "compare-page.js", hasCharts: true);

    public static Html RunBody(string name) => Html.Template("run.html", ("name", Html.Text(name)));

    public static Html Error(int status, string message)
    {
        if (status == StatusCodes.Status401Unauthorized)
        {
            return Html.Page("Token needed", Html.None, Html.Template("sign-in.html", ("message", Html.Text(message))), Html.None);
        }

        var heading = ReasonPhrases.GetReasonPhrase(status);
        var body = Html.Template("message.html", ("heading", Html.Text(heading)), ("message", Html.Text(message)));
        return Html.Page(heading, Html.None, body, Html.None);
    }

    private static Html Live(string title, Html body, string script, bool hasCharts)
    {
        var plotly = hasCharts ? $"""<script defer src="/assets/{Assets.Plotly}"></script>""" : "";
        return Html.Page(title, Html.Template("links.html"), body, new($"""{plotly}<script type="module" src="/assets/{script}"></script>"""));
    }
}
