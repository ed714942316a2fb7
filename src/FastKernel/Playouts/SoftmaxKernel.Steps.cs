using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernel.Playouts;

/// <summary>A candidate in each lane. Where a lane has none the tag is 0, and the other fields mean nothing.</summary>
internal struct Slot
{
    public Vector<int> Tag, Start, Duration;
    public Vector<float> Logit;
}

/// <summary>What the vector and the scalar part of a step tell each other.</summary>
internal struct StepExchange
{
    public Vector<int> ChosenSlot, LastTag, LastEnd;

    /// <summary>Subtracted from each exponent to keep the weights within the range of a float.</summary>
    public Vector<float> Level;
}

/// <summary>
/// Candidates are stored as <c>[slot][lane]</c>, so a step is two passes over the slots with no gather and no
/// horizontal operation, and a scalar update of the chosen track in each lane.
/// </summary>
internal sealed unsafe partial class SoftmaxKernel<TShape, TPolicy> : SoftmaxKernel
    where TShape : struct, IShape
    where TPolicy : struct, IPlayoutPolicy
{
    private readonly LaneStates<TShape> states;
    private readonly Slot* slots;
    private readonly StepExchange* exchange;

    /// <summary>The running sum of the weights up to each slot.</summary>
    private readonly Vector<float>* sums;

    private TPolicy policy;

    public SoftmaxKernel(TrackLayout layout, TPolicy policy)
        : base(layout)
    {
        states = new LaneStates<TShape>(layout, memory);
        slots = memory.Take<Slot>(layout.SlotCount);
        sums = memory.Take<Vector<float>>(layout.SlotCount);
        expected = memory.Take<Vector<float>>(layout.SlotCount);
        exchange = memory.Take<StepExchange>(1);
        this.policy = policy;
        this.policy.Prepare(layout.Shop, layout.MeanDuration, Logits);
        foreach (float prior in Logits)
            if (!float.IsFinite(prior)) throw new InputException($"the policy '{typeof(TPolicy).Name}' gives a prior that is not finite");
    }

    public override float EndWeight => policy is HeuristicBias bias ? bias.EndWeight : throw new NotSupportedException();

    public override bool Run(Opening opening, int lanes, ref Rng rng, in Deadline deadline) =>
        Run(default(Unwatched), opening, lanes, ref rng, deadline);

    public override bool Run(BiasDrift drift, int lanes, ref Rng rng, in Deadline deadline)
    {
        drift.Begin();
        return Run(drift, default, lanes, ref rng, deadline);
    }

    public override int ListCandidates(ReadOnlySpan<int> prefix, Span<int> options) => states.ListCandidates(prefix, options);

    /// <summary>One lane of a vector in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(Vector<T>* vector, nint lane)
        where T : unmanaged => ref ((T*)vector)[lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Run<TWatcher>(in TWatcher watcher, Opening opening, int lanes, ref Rng rng, in Deadline deadline)
        where TWatcher : struct, IStepWatcher
    {
        var random = new LaneRandom(ref rng, lanes);
        *makespans = states.Open(opening, lanes, chosen, (int*)&exchange->LastEnd);
        FillAll(watcher, lanes);
        prefixLength = opening.Prefix.Length;
        int step = prefixLength + (opening.Moves.IsEmpty ? 0 : 1);
        for (int untilClock = StepsBetweenClockReads; step < Layout.Idle; step++)
        {
            if (--untilClock < 0)
            {
                if (deadline.HasPassed) break;
                untilClock = StepsBetweenClockReads;
            }
            Vector<float> unit = random.Next();
            Draw(Weigh(lanes) * unit);
            Advance(watcher, lanes, chosen + (nint)step * Lanes);
        }
        return (Length = step) == Layout.Idle;
    }

    /// <summary>The chosen slot is the first whose running sum is above the threshold, so it counts the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Draw(Vector<float> threshold)
    {
        // Floats that are not negative order as their bits do, and the comparison of integers is the quicker.
        Vector<int> limit = Vector.AsVectorInt32(threshold), even = new(Layout.SlotCount), odd = Vector<int>.Zero;
        Vector<int>* sum = (Vector<int>*)sums, last = sum + Layout.SlotCount - 1;
        for (; sum < last; sum += 2)
        {
            even += Vector.GreaterThan(sum[0], limit);
            odd += Vector.GreaterThan(sum[1], limit);
        }
        exchange->ChosenSlot = sum == last ? even + odd - Vector<int>.One : even + odd;
    }

    /// <summary>Places each lane's chosen candidate, writes its option to the record, and refills the slots that this frees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Advance<TWatcher>(TWatcher watcher, nint lanes, int* record)
        where TWatcher : struct, IStepWatcher
    {
        watcher.Stepping(*makespans);
        TrackOperation* operations = Layout.Operations;
        for (nint lane = 0; lane < lanes; lane++)
        {
            Lane<TShape> state = states[lane];
            nint slot = At(&exchange->ChosenSlot, lane), track = TShape.IsFlexible ? Layout.SlotTrack[slot] : slot;
            var own = (Slot*)((int*)(slots + slot) + lane);
            int tag = At(&exchange->LastTag, lane) = *(int*)&own->Tag;
            int end = At(&exchange->LastEnd, lane) = *(int*)&own->Start + *(int*)&own->Duration;
            int operation = state.Head(track);
            int option = record[lane] = TShape.IsFlexible ? OptionIn(slot, track, operation) : operation;
            watcher.Closed(lane, track, operation, option);

            int head = TShape.IsDag ? Layout.Idle : operations[operation].Next;
            state.Place(track, option, tag & TrackLayout.MachineMask, end, head);
            if (!TShape.IsDag)
            {
                Fill(watcher, state, lane, track, head, end);
                continue;
            }

            foreach (int next in Layout.Shop.Successors[operation])
            {
                if (state.Release(next, operations[next].Track, end))
                    Fill(watcher, state, lane, operations[next].Track, next, state.Ready(next));
            }
            if (state.Head(track) != head) continue;
            for (slot = Layout.FirstSlot[track]; slot < Layout.FirstSlot[track + 1]; slot++) At(&slots[slot].Tag, lane) = 0;
        }
        *makespans = Vector.Max(*makespans, exchange->LastEnd);
        if (TShape.IsTimed) Reprice(lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OptionIn(nint slot, nint track, int head) => Layout.Operations[head].FirstOption + (int)slot - Layout.FirstSlot[track];

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FillAll<TWatcher>(TWatcher watcher, nint lanes)
        where TWatcher : struct, IStepWatcher
    {
        exchange->LastTag = Vector<int>.AllBitsSet;
        exchange->Level = Vector<float>.Zero;
        for (nint lane = 0; lane < lanes; lane++)
        {
            Lane<TShape> state = states[lane];
            for (nint track = 0; track < Layout.TrackCount; track++)
                Fill(watcher, state, lane, track, state.Head(track), state.HeadReady(track));
        }
    }

    /// <summary>
    /// Writes a head's options to its track's slots. It reads on into the options of other operations and blanks their
    /// tags, since a loop that ends with the head's own would be mispredicted at every step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill<TWatcher>(in TWatcher watcher, Lane<TShape> state, nint lane, nint track, int head, int ready)
        where TWatcher : struct, IStepWatcher
    {
        int count = Layout.Operations[head].OptionCount;
        float shift = watcher.Opened(lane, track, count);
        nint option = TShape.IsFlexible ? Layout.Operations[head].FirstOption : head;
        TrackOption* options = Layout.Options;
        float* logit = logits;
        var own = (Slot*)((int*)(slots + (TShape.IsFlexible ? Layout.FirstSlot[track] : track)) + lane);
        Slot* stop = TShape.IsFlexible ? slots + Layout.FirstSlot[track + 1] : null;
        int live = -count;
        do
        {
            int tag = options[option].Tag;
            *(int*)&own->Tag = TShape.IsFlexible ? tag & (live >> 31) : tag;
            *(float*)&own->Logit = logit[option] + shift;
            if (!TShape.IsTimed)
            {
                *(int*)&own->Start = Lane<TShape>.Later(ready, state.Free(tag & TrackLayout.MachineMask));
                *(int*)&own->Duration = options[option].Duration;
            }
            else if (live < 0)
            {
                Price(own, state, track, (int)option);
            }
            option++;
            live++;
        }
        while (TShape.IsFlexible && ++own < stop);
    }

    /// <summary>With setups, downtime or learning, the candidates of the machine that just moved are timed again, one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice(nint lanes)
    {
        Vector<int> lastTag = exchange->LastTag;
        for (nint slot = 0; slot < Layout.SlotCount; slot++)
        {
            uint moved = LaneMask.Bits(Vector.Equals(slots[slot].Tag, lastTag)) & ((1u << (int)lanes) - 1);
            for (; moved != 0; moved &= moved - 1)
            {
                nint lane = BitOperations.TrailingZeroCount(moved), track = Layout.SlotTrack[slot];
                Price((Slot*)((int*)(slots + slot) + lane), states[lane], track, OptionIn(slot, track, states[lane].Head(track)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Price(Slot* own, Lane<TShape> state, nint track, int option)
    {
        (int start, int end) = state.Peek(Layout.Shop, Layout.Options, track, option);
        *(int*)&own->Start = start;
        *(int*)&own->Duration = end - start;
    }
}
