using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrleansPso.Cli.Tests;

/// <summary>Reads each project as the compiler does, so that a use counts only if the name really means that folder's code.</summary>
public sealed class FolderTests
{
    private static readonly MetadataReference[] Assemblies =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Repository.PathOf("src")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_form_a_cycle(string project)
    {
        var uses = UsesAmongFolders(project);
        Assert.NotEmpty(uses);

        // Only a cycle is left once every folder has gone that uses none or is used by none.
        while (uses.RemoveAll(use => !uses.Exists(next => next.From == use.To) || !uses.Exists(last => last.To == use.From)) > 0)
        {
        }

        Assert.True(uses.Count == 0, string.Join('\n', uses));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Internal_namespaces_follow_folders(string project)
    {
        var publicSpace = project == "OrleansPso.Core" ? "OrleansPso" : project;
        var misplaced =
            from tree in SourcesOf(project)
            from space in tree.GetRoot().ChildNodes().OfType<FileScopedNamespaceDeclarationSyntax>()
            let isPublic = space.Members.Any(member => member.Modifiers.Any(SyntaxKind.PublicKeyword))
            where space.Name.ToString() != (isPublic ? publicSpace : $"{project}.{FolderOf(tree)}".TrimEnd('.'))
            select tree.FilePath;

        Assert.Empty(misplaced);
    }

    private static List<Use> UsesAmongFolders(string project)
    {
        var (name, sources) = (project == "OrleansPso.Cli" ? "pso" : project, SourcesOf(project));
        var usings = Directory.GetFiles(Repository.PathOf($"src/{project}/obj"), "*.GlobalUsings.g.cs", SearchOption.AllDirectories)[0];
        var compilation = CSharpCompilation.Create(
            name,
            [.. sources, CSharpSyntaxTree.ParseText(File.ReadAllText(usings))],
            Assemblies.Where(assembly => Path.GetFileNameWithoutExtension(assembly.Display) != name));

        // Binding is slow, so it only confirms a name that another folder declares, until one use of that folder is found.
        var declared = sources.SelectMany(tree => tree.GetRoot().DescendantNodes().Select(NameForOtherFiles).OfType<string>().Select(word => (word, FolderOf(tree))))
            .Distinct().ToLookup(each => each.word, each => each.Item2);
        var uses =
            from tree in sources
            let model = compilation.GetSemanticModel(tree)
            from word in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            from folder in declared[word.Identifier.Text].Except([FolderOf(tree)])
            group (Model: model, Word: word) by (From: FolderOf(tree), To: folder) into mentions
            let use = mentions.FirstOrDefault(mention => FolderOf(mention.Model.GetSymbolInfo(mention.Word).Symbol) == mentions.Key.To).Word
            where use is not null
            select new Use(mentions.Key.From, mentions.Key.To, $"{Path.GetFileName(use.SyntaxTree.FilePath)} uses {use}");
        return [.. uses];
    }

    /// <summary>Any other member is reached through one of these.</summary>
    private static string? NameForOtherFiles(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax type => type.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) => method.Identifier.Text,
        _ => null,
    };

    private static SyntaxTree[] SourcesOf(string project)
    {
        var root = Repository.PathOf($"src/{project}");
        return
        [
            .. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(root, file))
                .Where(file => file.Split(Path.DirectorySeparatorChar)[0] is not ("obj" or "bin"))
                .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, file)), path: file)),
        ];
    }

    private static string FolderOf(SyntaxTree tree) => Path.GetDirectoryName(tree.FilePath)!.Replace(Path.DirectorySeparatorChar, '.');

    private static string? FolderOf(ISymbol? symbol) => symbol is not INamespaceSymbol and { Locations: [{ SourceTree: { } tree }, ..] } ? FolderOf(tree) : null;

    private sealed record Use(string From, string To, string Example);
}
