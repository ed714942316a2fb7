using System.Globalization;

namespace FastKernel;

/// <summary>A parameter of an algorithm, which <see cref="Algorithm.With"/> and <c>--set</c> change.</summary>
public sealed class AlgorithmSetting
{
    private readonly Func<string, bool> accepts;

    private AlgorithmSetting(string key, string defaultValue, string description, string allowed, Func<string, bool> accepts)
    {
        (Key, Default, Description, Allowed) = (key, defaultValue, description, allowed);
        this.accepts = accepts;
    }

    /// <summary>The name of the setting.</summary>
    public string Key { get; }

    /// <summary>The value that holds unless it is set.</summary>
    public string Default { get; }

    /// <summary>What it does.</summary>
    public string Description { get; }

    /// <summary>The values that it takes, in words.</summary>
    public string Allowed { get; }

    internal static AlgorithmSetting Choice(string key, string defaultValue, string[] choices, string description) =>
        new(key, defaultValue, description, string.Join('|', choices), choices.Contains);

    internal static AlgorithmSetting Switch(string key, bool defaultValue, string description) =>
        Choice(key, defaultValue ? "true" : "false", ["true", "false"], description);

    internal static AlgorithmSetting Integer(string key, int defaultValue, int min, int max, string description) =>
        new(key, $"{defaultValue}", description, $"a whole number from {min} to {max}",
            text => int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= min && value <= max);

    internal static AlgorithmSetting Number(string key, double defaultValue, double min, double max, string description) =>
        new(key, defaultValue.ToString(CultureInfo.InvariantCulture), description,
            string.Create(CultureInfo.InvariantCulture, $"a number from {min} to {max}"),
            text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= min
                    && value <= max);

    internal bool Accepts(string value) => accepts(value);
}
