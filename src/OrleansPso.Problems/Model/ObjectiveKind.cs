namespace OrleansPso.Problems.Model;

internal enum ObjectiveKind
{
    Function,
    Expression,
    Command,
    Worker,
    Assembly,
    Python,
}
