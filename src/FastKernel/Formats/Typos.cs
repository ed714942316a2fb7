namespace FastKernel.Formats;

/// <summary>Tells a mistyped name from a different one, where an unknown name would otherwise pass in silence.</summary>
internal static class Typos
{
    /// <summary>
    /// True if the names differ by case, by one letter more or less, by one wrong letter, or by two swapped letters.
    /// Short names, and names that differ as members of a series do (in a digit, or the first or last letter), are no slips.
    /// </summary>
    public static bool IsSlip(string one, string other)
    {
        if (one == other || Math.Abs(one.Length - other.Length) > 1) return false;
        if (one.Equals(other, StringComparison.OrdinalIgnoreCase)) return one.Length > 1;
        if (Math.Max(one.Length, other.Length) < 4) return false;

        int same = one.AsSpan().CommonPrefixLength(other);
        ReadOnlySpan<char> longer = (one.Length >= other.Length ? one : other).AsSpan(same);
        ReadOnlySpan<char> shorter = (one.Length >= other.Length ? other : one).AsSpan(same);
        if (same == 0 || char.IsDigit(longer[0])) return false;
        if (longer.Length > shorter.Length) return longer[1..].SequenceEqual(shorter);
        return longer.Length > 1
            && (longer[1..].SequenceEqual(shorter[1..])
                || (longer[0] == shorter[1] && longer[1] == shorter[0] && longer[2..].SequenceEqual(shorter[2..])));
    }
}
