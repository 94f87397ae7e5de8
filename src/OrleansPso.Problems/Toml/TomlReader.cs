using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace OrleansPso.Problems.Toml;

/// <summary>Turns TOML text into settings that remember their lines.</summary>
internal sealed class TomlReader
{
    private static readonly TomlSerializerOptions Options = new() { MaxDepth = ProblemLimits.Nesting + 1 };

    private readonly Func<int, Place> _placeOf;
    private readonly HashSet<Section> _withHeader = [];

    private TomlReader(Func<int, Place> placeOf) => _placeOf = placeOf;

    public static Section Read(string text, string fileName) => Read(text, line => new Place(fileName, line));

    public static Section Read(string text, Func<int, Place> placeOf)
    {
        // A DOS editor ends a file with Ctrl+Z, and an old Mac ends lines with CR.
        var clean = text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
        return new TomlReader(placeOf).Read(clean);
    }

    private static string[] PartsOf(KeySyntax key) => [NameOf(key.Key), .. key.DotKeys.Select(item => NameOf(item.Key))];

    private static string NameOf(BareKeyOrStringValueSyntax? key) => (key is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)key!).Key!.Text) ?? "";

    private static ProblemException Repeated(TomlValue first, Place place) =>
        place.Error($"{Wording.Shorten(first.Key)} is given twice; the first is at {first.Place}");

    private static TomlValue NewTable(string key, Place place) => new(key, place, new Section(key, place));

    private static Section Descend(Section section, string[] path, Place place)
    {
        if (path.Length > ProblemLimits.Nesting)
        {
            throw place.Error(TomlErrors.TooDeep);
        }

        foreach (var name in path)
        {
            if (!section.Entries.TryGetValue(name, out var child))
            {
                section.Entries[name] = child = NewTable(section.KeyOf(name), place);
            }

            section = child.Value switch
            {
                Section table => table,
                List<TomlValue> and [.., { Value: Section last }] => last,
                _ => throw Repeated(child, place),
            };
        }

        return section;
    }

    private Section Read(string text)
    {
        var document = Parse(text);
        var root = new Section("", _placeOf(1));
        Add(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            Add(Open(root, table), table.Items);
        }

        return root;
    }

    private DocumentSyntax Parse(string text)
    {
        try
        {
            // Repeated keys are found while the settings are built, where the message can be better.
            var document = SyntaxParser.Parse(text, Options, validate: false);
            return document.Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error).MinBy(message => message.Span.Start.Line) is { } error
                ? throw _placeOf(error.Span.Start.Line + 1).Error(TomlErrors.Explain(text, error))
                : document;
        }
        catch (TomlException)
        {
            throw _placeOf(TomlErrors.FirstLineTooDeep(text)).Error(TomlErrors.TooDeep);
        }
    }

    private Section Open(Section root, TableSyntaxBase table)
    {
        var (path, place) = (PartsOf(table.Name!), PlaceOf(table.Name!));
        var parent = Descend(root, path[..^1], place);
        var fresh = NewTable(parent.KeyOf(path[^1]), place);
        parent.Entries.TryAdd(path[^1], table is TableArraySyntax ? fresh with { Value = new List<TomlValue>() } : fresh);
        switch (parent.Entries[path[^1]].Value)
        {
            case List<TomlValue> list when table is TableArraySyntax:
                list.Add(fresh);
                return fresh.AsSection();
            case Section section when table is TableSyntax && _withHeader.Add(section):
                return section;
            default:
                throw Repeated(parent.Entries[path[^1]], place);
        }
    }

    private Section Add(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (path, place) = (PartsOf(pair.Key!), PlaceOf(pair.Key!));
            var parent = Descend(section, path[..^1], place);
            if (!parent.Entries.TryAdd(path[^1], Convert(parent.KeyOf(path[^1]), place, pair.Value!)))
            {
                throw Repeated(parent.Entries[path[^1]], place);
            }
        }

        return section;
    }

    private TomlValue Convert(string key, Place place, ValueSyntax value) => value switch
    {
        StringValueSyntax text => new(key, place, text.Value ?? ""),
        IntegerValueSyntax whole => new(key, place, whole.Value, whole.Token!.Text),
        FloatValueSyntax number => new(key, place, number.Value, number.Token!.Text),
        BooleanValueSyntax boolean => new(key, place, boolean.Value, boolean.Token!.Text),
        DateTimeValueSyntax time => new(key, place, time.Token!.Text!),
        ArraySyntax array => new(key, place, array.Items.Select(item => Convert(key, PlaceOf(item.Value!), item.Value!)).ToList()),
        _ => new(key, place, Add(new Section(key, place), ((InlineTableSyntax)value).Items.Select(item => item.KeyValue!))),
    };

    private Place PlaceOf(SyntaxNode node) => _placeOf(node.Span.Start.Line + 1);
}
