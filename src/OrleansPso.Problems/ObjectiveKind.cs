namespace OrleansPso.Problems;

internal enum ObjectiveKind
{
    Function,
    Expression,
    Command,
    Worker,
    Assembly,
}
