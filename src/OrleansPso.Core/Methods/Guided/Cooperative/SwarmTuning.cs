namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>The tuned constants of the cooperative swarm. A variable's relief is how far its results lie apart.</summary>
internal sealed record SwarmTuning
{
    /// <summary>Its share of the results. It mostly finds again what the last one did.</summary>
    public double Share { get; init; } = 0.2;

    /// <summary>It ends after so many results without a gain.</summary>
    public int PatiencePerDimension { get; init; } = 12;

    /// <summary>And at least so many rounds of its particles.</summary>
    public int FewestRounds { get; init; } = 4;

    /// <summary>A gain below this share of a variable's relief is only digits.</summary>
    public double LeastGain { get; init; } = 0.003;

    /// <summary>Effects that add up within this share show that variables act on their own.</summary>
    public double SumTolerance { get; init; } = 0.01;

    /// <summary>That is worth so many times the patience.</summary>
    public double PatienceIfSeparable { get; init; } = 3;

    /// <summary>How many variables it changes at once to see whether they do.</summary>
    public int VariablesInProbe { get; init; } = 3;

    /// <summary>Once this share of its patience has found no better dip, it goes to the bottom of the present ones.</summary>
    public double PatienceBeforeDigits { get; init; } = 0.3;

    /// <summary>The least difference between two levels, as a share of the relief.</summary>
    public double Rounding { get; init; } = 1e-12;

    // The swarm along one variable

    /// <summary>How many members it has.</summary>
    public int Members { get; init; } = 2;

    /// <summary>How many moves by the velocity rule a member considers.</summary>
    public int Flights { get; init; } = 32;

    /// <summary>And how many random places.</summary>
    public int Scouts { get; init; } = 4;

    /// <summary>A move is to beat the lowest site by this share of the relief. Finer digits are left to a polish.</summary>
    public double Aim { get; init; } = 0.02;

    /// <summary>The bottom of a dip is found to this share of the range.</summary>
    public double Resolution { get; init; } = 1e-8;

    /// <summary>Whether members move by the velocity rule at all. If not, they consider as many more random places.</summary>
    public bool Flies { get; init; } = true;
}
