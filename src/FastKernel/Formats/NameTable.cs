namespace FastKernel.Formats;

/// <summary>Numbers the names of one kind of thing in the order in which they come.</summary>
/// <param name="kind">What messages call the things.</param>
/// <param name="lookAlikes">Given if a second spelling of a name is to be refused.</param>
internal sealed class NameTable(string kind, LookAlikes? lookAlikes = null)
{
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<string> names = [];

    public NameTable(string kind, IEnumerable<string> names)
        : this(kind)
    {
        foreach (string name in names) Add(name);
    }

    public int Count => names.Count;

    public IReadOnlyList<string> Names => names;

    public string this[int number] => names[number];

    /// <summary>The number of a name, which is added if it is new. Only then is a string made of it.</summary>
    public int Include(ReadOnlySpan<char> name) =>
        numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number) ? number : Add(name.ToString());

    public int Add(string name)
    {
        if (!numbers.TryAdd(name, names.Count)) throw new InputException($"the {kind} {Words.Quote(name)} is given twice");
        if (lookAlikes?.Add(name) is { } earlier)
        {
            throw new InputException(
                $"the {kind} {Words.Quote(name)} is ambiguous: it differs from {Words.Quote(earlier)} only in "
                + $"case, spacing or the like; spell one {kind} one way");
        }
        names.Add(name);
        return names.Count - 1;
    }

    public bool Contains(string name) => numbers.ContainsKey(name);

    public int Find(string name) => numbers.TryGetValue(name, out int number)
        ? number
        : throw new InputException($"unknown {kind} {Words.Quote(name)}{Spelling.Suggest(name, names)}");
}
