namespace FastKernel.Formats;

/// <summary>Numbers the names of one kind of thing in the order in which they come.</summary>
/// <param name="kind">What messages call the things.</param>
/// <param name="oneCase">Whether two names that differ only in case are refused as a likely typing error.</param>
internal sealed class NameTable(string kind, bool oneCase = false)
{
    private readonly Dictionary<string, int> numbers = new(oneCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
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
    public int Include(ReadOnlySpan<char> name)
    {
        if (!numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number)) return Add(name.ToString());
        return name.SequenceEqual(names[number]) ? number : throw new InputException(
            $"the {kind} {Words.Quote(name)} is ambiguous: it differs only in case from {Words.Quote(names[number])}; spell one {kind} one way");
    }

    public int Add(string name)
    {
        if (!numbers.TryAdd(name, names.Count)) throw new InputException($"the {kind} {Words.Quote(name)} is given twice");
        names.Add(name);
        return names.Count - 1;
    }

    public bool Contains(string name) => numbers.ContainsKey(name);

    public int Find(string name) => numbers.TryGetValue(name, out int number)
        ? number
        : throw new InputException($"unknown {kind} {Words.Quote(name)}{Spelling.Suggest(name, names)}");
}
