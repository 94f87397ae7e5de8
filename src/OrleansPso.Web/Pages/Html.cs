using System.Net;
using System.Text.RegularExpressions;

namespace OrleansPso.Web.Pages;

/// <summary>Markup that is safe to send. Text becomes markup only through <see cref="Text"/>, which escapes it.</summary>
internal readonly partial record struct Html(string Markup)
{
    public static Html None { get; } = new("");

    public static Html Text(string text) => new(WebUtility.HtmlEncode(text));

    /// <summary>An embedded template with its <c>{{holes}}</c> filled, in one pass, so that a filling is never searched for holes.</summary>
    public static Html Template(string name, params (string Hole, Html Filling)[] fillings) =>
        new(Hole().Replace(Assets.Text(name), match => fillings.Single(filling => filling.Hole == match.Groups[1].Value).Filling.Markup));

    /// <summary>A whole page. Its styles are inline, so that it needs no further request: without a token, none would be answered.</summary>
    public static Html Page(string title, Html links, Html body, Html scripts, Html? head = null) => Template(
        "shell.html",
        ("title", Text(title)),
        ("head", head ?? None),
        ("styles", new(Assets.Styles)),
        ("links", links),
        ("body", body),
        ("scripts", scripts));

    public IResult ToResult(int status = StatusCodes.Status200OK) => Results.Text(Markup, "text/html; charset=utf-8", statusCode: status);

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Hole();
}
