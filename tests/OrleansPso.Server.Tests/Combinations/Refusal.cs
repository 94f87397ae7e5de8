namespace OrleansPso.Server.Tests;

/// <summary>A reason for which the product may refuse a draw, and where the manual gives it.</summary>
/// <param name="Name">For the tally.</param>
/// <param name="Message">Part of what the product says.</param>
/// <param name="Applies">Whether that is true of a draw.</param>
/// <param name="Page">In docs/.</param>
/// <param name="Passage">Words of that page.</param>
internal sealed record Refusal(string Name, string Message, Func<ProblemDraw, bool> Applies, string Page, string Passage)
{
    public static IReadOnlyList<Refusal> All { get; } =
    [
        new("goals with residuals", "doesn't go with [goals]", Both("several goals", "residuals"), "goals.md", "`residuals`, `target` or `converged`"),
        new("residuals maximized", "goal must be minimize", Both("residuals", "maximize"), "problem-file.md", "That sum can't be maximized"),
        new("goals with a target", "doesn't go with several goals", Both("several goals", "stop by target"), "goals.md", "`target` or `converged`"),
        new("goals with a textbook method", "must be guided or auto", Both("several goals", "textbook method"), "goals.md", "The textbook methods are refused."),
        new("converged with goals", "can't be told under noise or with several goals", Both("stop when converged", "several goals"), "goals.md", "or `converged`"),
        new("converged with noise", "can't be told under noise or with several goals", Both("stop when converged", "noise"), "noise.md", "or `converged`"),
        new("converged without guided", "needs the searches of method guided", draw => draw.Has("stop when converged"), "problem-file.md", "It needs method `guided`"),
    ];

    public static Refusal? Find(ProblemDraw draw, string message) =>
        All.FirstOrDefault(refusal => message.Contains(refusal.Message, StringComparison.Ordinal) && refusal.Applies(draw));

    private static Func<ProblemDraw, bool> Both(string feature, string other) => draw => draw.Has(feature) && draw.Has(other);
}
