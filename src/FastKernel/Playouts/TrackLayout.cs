using System.Runtime.CompilerServices;

namespace FastKernel.Playouts;

/// <summary>An operation as the kernels read it.</summary>
/// <param name="FirstOption">The first of its options, which are consecutive.</param>
/// <param name="OptionCount">The number of its options.</param>
/// <param name="Track">The track that it lies on.</param>
/// <param name="Next">The operation after it on the track, or <see cref="TrackLayout.Idle"/>.</param>
internal readonly record struct TrackOperation(int FirstOption, int OptionCount, int Track, int Next);

/// <summary>An option as the kernels read it; the tag is its machine plus <see cref="TrackLayout.LiveTag"/>.</summary>
internal readonly record struct TrackOption(int Tag, int Duration);

/// <summary>
/// An instance laid out for playouts in lanes, shared by all threads. The precedence DAG is covered by paths, called
/// tracks; in a job shop they are the jobs. At most one operation of a track, its head, is a candidate at a time, so
/// each track owns a fixed run of slots, one for each option of its most flexible operation.
/// </summary>
internal sealed unsafe class TrackLayout
{
    /// <summary>Marks a slot that holds a candidate. Read as a float it is 2^100, the cap on a weight.</summary>
    public const int LiveTag = (127 + 100) << 23;

    public const int MachineMask = (1 << 23) - 1;

    private readonly PinnedMemory memory = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TrackLayout(Instance shop)
    {
        Shop = shop;
        Idle = shop.OperationCount;
        Operations = memory.Take<TrackOperation>(Idle + 1);
        new Span<TrackOperation>(Operations, Idle).Fill(new TrackOperation(0, 0, -1, Idle));
        Operations[Idle] = new TrackOperation(shop.OptionCount, 0, -1, Idle);
        List<int> widths = CoverWithTracks();
        TrackCount = widths.Count;

        FirstSlot = memory.Take<int>(TrackCount + 1);
        for (int track = 0; track < TrackCount; track++) FirstSlot[track + 1] = FirstSlot[track] + widths[track];
        SlotCount = FirstSlot[TrackCount];
        SlotTrack = memory.Take<int>(SlotCount);
        for (int track = 0; track < TrackCount; track++) new Span<int>(SlotTrack + FirstSlot[track], widths[track]).Fill(track);

        PaddedOptionCount = shop.OptionCount + widths.Max();
        Options = memory.Take<TrackOption>(PaddedOptionCount);
        for (int option = 0; option < shop.OptionCount; option++)
            Options[option] = new TrackOption(LiveTag + shop.OptionMachine[option], shop.OptionDuration[option]);
        MeanDuration = shop.MeanDuration > 0 ? (float)shop.MeanDuration : 1;
        LongestDuration = shop.OptionDuration.Max();
        EarliestStart = Math.Max(shop.Release.Min(), shop.MachineReady.Min());
    }

    public Instance Shop { get; }

    /// <summary>The head of a track that has no candidate: an extra operation without options.</summary>
    public int Idle { get; }

    public int TrackCount { get; }

    public int SlotCount { get; }

    /// <summary>The options and room behind them, since a track's slots are filled by reading its full width.</summary>
    public int PaddedOptionCount { get; }

    public int EarliestStart { get; }

    public int LongestDuration { get; }

    /// <summary>The unit of time of policies, which is never 0.</summary>
    public float MeanDuration { get; }

    /// <summary>True if an operation can wait for more than the one before it on its track: an arc or a release.</summary>
    public bool IsDag { get; private set; }

    public TrackOperation* Operations { get; }

    public TrackOption* Options { get; }

    public int* FirstSlot { get; }

    public int* SlotTrack { get; }

    public int TrackOf(int operation) => Operations[operation].Track;

    /// <summary>The option of a track's head that lies in a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OptionIn(nint slot, nint track, int head) => Operations[head].FirstOption + (int)slot - FirstSlot[track];

    /// <summary>Puts each operation behind a predecessor that still ends a track, and returns the tracks' widths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> CoverWithTracks()
    {
        List<int> widths = [];
        IsDag = Shop.Has(ShopFeatures.Dag);
        foreach (int operation in Shop.TopologicalOrder)
        {
            int track = widths.Count, first = Shop.OptionOffsets[operation], count = Shop.OptionOffsets[operation + 1] - first;
            foreach (int before in Shop.Predecessors[operation])
            {
                if (Operations[before].Next != Idle) continue;
                Operations[before] = Operations[before] with { Next = operation };
                IsDag |= Shop.Release[operation] > Shop.Release[before];
                track = Operations[before].Track;
                break;
            }
            if (track == widths.Count) widths.Add(count);
            else widths[track] = Math.Max(widths[track], count);
            Operations[operation] = new TrackOperation(first, count, track, Idle);
        }
        return widths;
    }
}
