using System.Globalization;
using System.Text;

namespace FastKernel.Cli;

/// <summary>Puts figures and names into words for people. The tool runs in the invariant culture.</summary>
internal static class Display
{
    public static readonly (ShopFeatures Flag, string Name)[] Features =
    [
        (ShopFeatures.Flexible, "flexible"), (ShopFeatures.Dag, "dag"), (ShopFeatures.Releases, "releases"),
        (ShopFeatures.Setups, "setups"), (ShopFeatures.Downtime, "downtime"), (ShopFeatures.Learning, "learning"),
    ];

    /// <summary>The text with each character that could steer a terminal, or is illegal in XML, spelt out.</summary>
    public static string Printable(string text)
    {
        StringBuilder? safe = null;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            bool paired = char.IsSurrogatePair(text, i) || (i > 0 && char.IsSurrogatePair(text, i - 1));
            bool steers = char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';
            if (steers || (char.IsSurrogate(c) && !paired))
                (safe ??= new StringBuilder(text, 0, i, text.Length + 8)).Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                safe?.Append(c);
        }
        return safe?.ToString() ?? text;
    }

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Either(IReadOnlyList<string> choices) =>
        choices.Count == 1 ? choices[0] : $"{string.Join(", ", choices.SkipLast(1))} or {choices[^1]}";

    public static string Percent(double share) => (100 * share).ToString("0.00", CultureInfo.InvariantCulture) + "%";

    public static string Time(double seconds) => seconds switch
    {
        0 => "0 s",
        < 9.995e-7 => $"{seconds * 1e9:G3} ns",
        < 0.0009995 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        < 999.5 => $"{seconds:G3} s",
        < 7200 => $"{seconds / 60:G3} min",
        _ => $"{seconds / 3600:0.#} h",
    };

    /// <summary>What kind of shop it is, such as "flexible job shop with setups, downtime".</summary>
    public static string Kind(Instance shop)
    {
        var extras = new List<string>();
        if (shop.Has(ShopFeatures.Dag)) extras.Add("precedence DAGs");
        foreach ((ShopFeatures flag, string name) in Features)
            if (flag is ShopFeatures.Releases or ShopFeatures.Setups or ShopFeatures.Downtime && shop.Has(flag)) extras.Add(name);
        if (shop.LearningEffect is { } rate) extras.Add($"learning rate {rate}");
        string kind = shop.Has(ShopFeatures.Flexible) ? "flexible job shop" : "job shop";
        return extras.Count == 0 ? kind : $"{kind} with {string.Join(", ", extras)}";
    }

    public static string Size(Instance shop) =>
        $"{Count(shop.JobCount, "job")}, {Count(shop.MachineCount, "machine")}, {Count(shop.OperationCount, "operation")}";

    /// <summary>A remark to follow a time, if that is not in the user's own unit.</summary>
    public static string Unit(Instance shop) => shop.LearningEffect is null ? "" : " (times are in hundredths)";

    /// <summary>What is proven about a makespan.</summary>
    public static string Proof(SolveResult result) =>
        result.Status == SolveStatus.Optimal ? "optimal" : $"proven within {Percent(result.Gap)} of the optimum";

    /// <summary>The text in lines of at most a width, unless a word is longer.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        string line = "";
        foreach (string word in Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }
            line = line.Length == 0 ? word : $"{line} {word}";
        }
        if (line.Length > 0) yield return line;
    }

    /// <summary>The text cut to a number of characters, with an ellipsis if it was longer.</summary>
    public static string Shorten(string text, int length)
    {
        if (text.Length <= length) return text;
        return text[..(char.IsHighSurrogate(text[length - 2]) ? length - 2 : length - 1)] + "…";
    }
}
