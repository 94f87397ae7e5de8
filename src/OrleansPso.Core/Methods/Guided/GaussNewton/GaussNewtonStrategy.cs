using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.TrustRegions;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>Descents on models of the residuals.</summary>
internal sealed class GaussNewtonStrategy(RunState run, GaussNewtonTuning tuning) : DescentStrategy(run, tuning.Restarts)
{
    public override SearchKind Kind { get; } = GaussNewtonSearch.KindWith(tuning);

    public override bool ScansReals => true;

    /// <summary>A descent of a fit is so short that more of them are worth it, however the first has ended.</summary>
    protected override void JudgeOpening(Ending ending) => TakeForSmooth();
}
