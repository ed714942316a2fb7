using System.Runtime.CompilerServices;

namespace FastKernel;

/// <summary>Each machine's downtime, as sorted periods <c>[From, To)</c> that neither touch nor overlap.</summary>
internal sealed class Calendar
{
    private const int SlotsPerPeriod = 8;

    /// <summary>Time on a machine is cut into slots of <c>1 &lt;&lt; Shift</c> ticks, and its last slot has no end.</summary>
    private readonly (int First, int Last, int Shift)[] slotsOf;

    /// <summary>For each slot, and once more after each machine's last, the first period that ends after the slot begins.</summary>
    private readonly int[] slotPeriods;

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

        slotsOf = new (int, int, int)[machineCount];
        var slots = new List<int>();
        for (int machine = 0; machine < machineCount; machine++)
        {
            (int period, int end, int shift) = (Offsets[machine], Offsets[machine + 1], 0);
            int lastEnd = period < end ? To[end - 1] : 0;
            while (lastEnd >> shift > (long)SlotsPerPeriod * (end - period)) shift++;
            slotsOf[machine] = (slots.Count, lastEnd >> shift, shift);
            for (int slot = 0; slot <= lastEnd >> shift; slot++)
            {
                while (period < end && To[period] <= slot << shift) period++;
                slots.Add(period);
            }
            slots.Add(end);
        }
        slotPeriods = [.. slots];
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int EarliestFit(int machine, int time, int length)
    {
        int end = Offsets[machine + 1];
        for (int period = FirstEndingAfter(machine, time); period < end && From[period] < time + length; period++)
            time = To[period];
        return time;
    }

    /// <summary>The latest end, at or before <paramref name="time"/>, of an unbroken stretch of work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int LatestFit(int machine, int time, int length)
    {
        int first = Offsets[machine];
        int period = FirstEndingAfter(machine, time);
        if (period == Offsets[machine + 1] || From[period] >= time) period--;
        for (; period >= first && To[period] > time - length; period--) time = From[period];
        return time;
    }

    /// <summary>The start of the first period that ends after the time, or <c>int.MaxValue</c>.</summary>
    public int NextStop(int machine, int time) =>
        FirstEndingAfter(machine, time) is int period && period < Offsets[machine + 1] ? From[period] : int.MaxValue;

    /// <summary>The end of the last period that is over by the time, or <c>int.MinValue</c>.</summary>
    public int LastRestart(int machine, int time) =>
        FirstEndingAfter(machine, time) is int period && period > Offsets[machine] ? To[period - 1] : int.MinValue;

    /// <summary>The first period of the machine that ends after the time, or the end of its periods.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstEndingAfter(int machine, int time)
    {
        (int first, int last, int shift) = slotsOf[machine];
        int slot = first + Math.Min(Math.Max(time, 0) >> shift, last), low = slotPeriods[slot], high = slotPeriods[slot + 1];
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (To[middle] > time) high = middle;
            else low = middle + 1;
        }
        return low;
    }
}
