using OrleansPso.Execution.Formulas;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>A formula's residuals are quicker to compute again than to store, so the journal leaves them out.</summary>
internal sealed class FormulaResiduals(Problem problem)
{
    private readonly CheapObjective? _formula = problem.Objective is { IsCheap: true, Residuals: not null } ? new(problem) : null;

    public JournalEntry LeaveOut(JournalEntry entry) => _formula is null ? entry : entry with { Evaluation = entry.Evaluation with { Residuals = null } };

    public JournalEntry Restore(JournalEntry entry) =>
        _formula is null ? entry : entry with { Evaluation = entry.Evaluation with { Residuals = _formula.Compute(entry.Point).Residuals } };
}
