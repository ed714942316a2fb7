namespace FastKernel.Formats;

/// <summary>Numbers the names of one kind of thing in the order in which they come.</summary>
internal sealed class NameTable(string kind)
{
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<string> names = [];

    public int Count => names.Count;

    public IReadOnlyList<string> Names => names;

    public string this[int number] => names[number];

    /// <summary>The number of a name, which is added if it is new. Only then is a string made of it.</summary>
    public int Include(ReadOnlySpan<char> name)
    {
        if (numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number)) return number;
        return Add(name.ToString());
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
