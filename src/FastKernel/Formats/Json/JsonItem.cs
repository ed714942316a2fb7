using System.Runtime.InteropServices;
using System.Text.Json;

namespace FastKernel.Formats;

/// <summary>A value in a JSON file. Asking for it as what it is not gives an error with its line.</summary>
/// <param name="source">The file.</param>
/// <param name="element">The value; undefined for a key that is absent.</param>
/// <param name="label">The value's key, or what else a message calls it.</param>
internal readonly struct JsonItem(JsonSource source, JsonElement element, string label)
{
    /// <summary>A null counts as absent.</summary>
    public bool IsGiven => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public JsonValueKind Kind => element.ValueKind;

    public int Line => source.LineOf(element);

    public InputException Error(string cause) => source.Text.Error(Line, cause);

    /// <summary>
    /// An object's values for the given keys, in that order. The first <paramref name="required"/> must be there.
    /// </summary>
    /// <param name="keys">The known keys.</param>
    /// <param name="required">How many of them are required.</param>
    /// <param name="open">Whether other keys are ignored, not refused.</param>
    public JsonItem[] Fields(string[] keys, int required = 0, bool open = false)
    {
        Expect(JsonValueKind.Object, "an object");
        var fields = new JsonItem[keys.Length];
        foreach (JsonProperty property in element.EnumerateObject())
        {
            int key = IndexOf(property, keys);
            if (key < 0 && open) continue;
            var value = new JsonItem(source, property.Value, key < 0 ? NameOf(property) : keys[key]);
            if (key < 0)
                throw value.Error($"unknown key {Words.Quote(NameOf(property))}{Spelling.Suggest(NameOf(property), keys)}");
            if (fields[key].Kind != JsonValueKind.Undefined) throw value.Error($"the key '{keys[key]}' is given twice");
            fields[key] = value;
        }
        for (int key = 0; key < required; key++)
            if (!fields[key].IsGiven) throw Error($"the key '{keys[key]}' is missing");
        return fields;
    }

    /// <summary>An object whose keys are the user's names.</summary>
    public IEnumerable<(string Name, JsonItem Value)> Pairs(string what)
    {
        Expect(JsonValueKind.Object, "an object");
        foreach (JsonProperty property in element.EnumerateObject())
            yield return (NameOf(property), new JsonItem(source, property.Value, what));
    }

    /// <summary>The items of a list; none if it is absent.</summary>
    public IEnumerable<JsonItem> Items(string what)
    {
        if (!IsGiven) yield break;
        Expect(JsonValueKind.Array, "a list");
        foreach (JsonElement item in element.EnumerateArray()) yield return new JsonItem(source, item, what);
    }

    public double Number()
    {
        Expect(JsonValueKind.Number, "a number");
        return element.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Error(WholeNumber.TooLarge(Shown));
    }

    /// <summary>A whole number, which may be written as <c>12.0</c>.</summary>
    public int Integer()
    {
        if (Kind == JsonValueKind.Number && element.TryGetInt32(out int whole)) return whole;
        try
        {
            return WholeNumber.Exact(Number(), element.GetRawText(), Shown);
        }
        catch (InputException error)
        {
            throw Error(error.Cause);
        }
    }

    public int? OptionalInteger() => IsGiven ? Integer() : null;

    /// <summary>A whole number of at least 0.</summary>
    public int Natural() => Integer() is >= 0 and int number ? number : throw Error($"{Label} is negative ({Integer()})");

    /// <summary>A string that is not empty, or a number as it is written.</summary>
    public string Name()
    {
        if (Kind == JsonValueKind.Number) return element.GetRawText();
        Expect(JsonValueKind.String, "a string");
        try
        {
            return element.GetString() is { Length: > 0 } name ? name : throw Error($"{Label} is empty");
        }
        catch (InvalidOperationException)
        {
            throw Error($"{Shown} is not valid Unicode");
        }
    }

    public string? OptionalName() => IsGiven ? Name() : null;

    /// <summary>One string for all uses of a name, so that a million operations keep a few alive.</summary>
    public string? OptionalName(NameTable shared) => IsGiven ? shared[shared.Include(Name())] : null;

    /// <summary>Refuses a version that this release does not know, before keys that it does not know are blamed.</summary>
    public void CheckVersion(int known)
    {
        JsonItem version = Fields(["version"], open: true)[0];
        if (version.IsGiven && version.Number() != known)
            throw version.Error($"version {version.Shown} is not known: this release of FastKernel reads version {known}");
    }

    private string Label => label.Contains(' ', StringComparison.Ordinal) ? label : $"'{label}'";

    private string Shown => Words.Quote(JsonMarshal.GetRawUtf8Value(element));

    private void Expect(JsonValueKind kind, string what)
    {
        if (Kind == kind) return;
        string found = Kind switch { JsonValueKind.Object => "an object", JsonValueKind.Array => "a list", _ => Shown };
        throw Error($"{Label} must be {what}, not {found}");
    }

    private int IndexOf(JsonProperty property, string[] keys)
    {
        ReadOnlySpan<byte> name = JsonMarshal.GetRawUtf8PropertyName(property);
        if (name.Contains((byte)'\\')) return Array.IndexOf(keys, NameOf(property));
        for (int key = 0; key < keys.Length; key++)
            if (System.Text.Ascii.Equals(name, keys[key])) return key;
        return -1;
    }

    private string NameOf(JsonProperty property)
    {
        try
        {
            return property.Name;
        }
        catch (InvalidOperationException)
        {
            throw source.Text.Error(source.LineOf(property.Value), "a key is not valid Unicode");
        }
    }
}
