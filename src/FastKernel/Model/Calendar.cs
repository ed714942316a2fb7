namespace FastKernel;

/// <summary>Each machine's downtime, as sorted periods <c>[From, To)</c> that neither touch nor overlap.</summary>
internal sealed class Calendar
{
    public Calendar(int machineCount, IEnumerable<(int Machine, int From, int To)> periods)
    {
        var merged = new List<(int Machine, int From, int To)>();
        foreach (var period in periods.Order())
        {
            if (merged.Count > 0 && merged[^1] is var last && last.Machine == period.Machine && period.From <= last.To)
                merged[^1] = (last.Machine, last.From, Math.Max(last.To, period.To));
            else
                merged.Add(period);
        }
        Offsets = Adjacency.Group(machineCount, [.. merged.Select(period => period.Machine)]).Offsets;
        From = [.. merged.Select(period => period.From)];
        To = [.. merged.Select(period => period.To)];
    }

    /// <summary>Machine <c>m</c> has the periods from <c>Offsets[m]</c> up to <c>Offsets[m + 1]</c>.</summary>
    public int[] Offsets { get; }

    public int[] From { get; }

    public int[] To { get; }

    public IEnumerable<(int Machine, int From, int To)> Periods =>
        from machine in Enumerable.Range(0, Offsets.Length - 1)
        from period in Enumerable.Range(Offsets[machine], Offsets[machine + 1] - Offsets[machine])
        select (machine, From[period], To[period]);

    /// <summary>The earliest start, at or after <paramref name="time"/>, of an unbroken stretch of work.</summary>
    public int EarliestFit(int machine, int time, int length)
    {
        int end = Offsets[machine + 1];
        for (int period = FirstEndingAfter(machine, time); period < end && From[period] < time + length; period++)
            time = To[period];
        return time;
    }

    /// <summary>The latest end, at or before <paramref name="time"/>, of an unbroken stretch of work.</summary>
    public int LatestFit(int machine, int time, int length)
    {
        int first = Offsets[machine];
        int period = FirstEndingAfter(machine, time);
        if (period == Offsets[machine + 1] || From[period] >= time) period--;
        for (; period >= first && To[period] > time - length; period--) time = From[period];
        return time;
    }

    /// <summary>The first period of the machine that ends after the time, or the end of its periods.</summary>
    public int FirstEndingAfter(int machine, int time)
    {
        int low = Offsets[machine], high = Offsets[machine + 1];
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (To[middle] > time) high = middle;
            else low = middle + 1;
        }
        return low;
    }
}
