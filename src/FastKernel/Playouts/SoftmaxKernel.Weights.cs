using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernel.Playouts;

internal sealed unsafe partial class SoftmaxKernel<TShape, TPolicy>
{
    private const int FractionBits = 23, Fraction = (1 << FractionBits) - 1, OneBits = 127 << FractionBits;

    /// <summary>A total in this range has no weight at the cap, and those that rounded to 0 are below 2^-26 of it.</summary>
    private const int LeastTotalBits = (127 - 100) << FractionBits, MostTotalBits = (127 + 99) << FractionBits;

    /// <summary>
    /// Fills the running sums, and returns their totals. A softmax would first find the largest exponent, in a pass of its
    /// own. Times count from the last end, which keeps exponents near 0, so that pass runs only when a total is out of range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Weigh(int lanes)
    {
        SumWeights();
        if (OutOfRange(lanes) != Vector<int>.Zero) Relevel(lanes);
        return sums[Layout.SlotCount - 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> OutOfRange(int lanes)
    {
        Vector<int> total = Vector.AsVectorInt32(sums[Layout.SlotCount - 1]);
        return (Vector.LessThan(total, new(LeastTotalBits)) | Vector.GreaterThan(total, new(MostTotalBits))) & LaneMask.First(lanes);
    }

    /// <summary>The hot pass: delays the candidates of the machine that just moved, scores all, and adds up their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumWeights()
    {
        TPolicy scorer = policy;
        Vector<int> lastTag = exchange->LastTag, lastEnd = exchange->LastEnd;
        Vector<float> level = exchange->Level, perTick = new(1 / Layout.MeanDuration), total = Vector<float>.Zero;
        Vector<float>* sum = sums;
        for (Slot* slot = slots, stop = slot + Layout.SlotCount; slot < stop; slot++)
        {
            Vector<int> tag = slot->Tag, start = slot->Start;
            if (!TShape.IsTimed) slot->Start = start = Vector.Max(start, Vector.Equals(tag, lastTag) & lastEnd);
            Vector<float> exponent = scorer.Score(new Candidates(tag, start - lastEnd, slot->Duration, perTick)) + slot->Logit - level;

            // As an integer, (exponent / ln 2 + 127) * 2^23 has the power of two where a float has it, and the fraction
            // below. The tag caps it, an overflow included, and so makes the weight of an empty slot exactly 0.
            Vector<float> scaled = Vector.MultiplyAddEstimate(exponent, new(1.44269504f * (1 << FractionBits)), new((float)OneBits));
            Vector<uint> bits = Vector.AsVectorUInt32(Vector.ConvertToInt32Native(Vector.MaxNative(scaled, Vector<float>.Zero)));
            bits = Vector.Min(bits, Vector.AsVectorUInt32(tag));
            Vector<float> power = Vector.AsVectorSingle(bits & new Vector<uint>(~(uint)Fraction));
            Vector<float> x = Vector.AsVectorSingle((bits & new Vector<uint>(Fraction)) | new Vector<uint>(OneBits));

            // 2^(x - 1) on [1, 2), to a relative error below 1e-4.
            Vector<float> curve = Vector.MultiplyAddEstimate(x, new(0.0780254f), new(-0.0080076f));
            curve = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(curve, x, new(0.4777708f)), x, new(0.4521370f));
            *sum++ = total = Vector.MultiplyAddEstimate(power, curve, total);
        }
    }

    /// <summary>Makes the largest exponent the level of each lane whose total is out of range, and weighs again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Relevel(int lanes)
    {
        TPolicy scorer = policy;
        Vector<float> largest = new(float.NegativeInfinity), perTick = new(1 / Layout.MeanDuration);
        for (Slot* slot = slots, stop = slot + Layout.SlotCount; slot < stop; slot++)
        {
            var candidates = new Candidates(slot->Tag, slot->Start - exchange->LastEnd, slot->Duration, perTick);
            Vector<float> exponent = scorer.Score(candidates) + slot->Logit;
            Vector<int> larger = Vector.GreaterThan(exponent, largest) & Vector.GreaterThan(slot->Tag, Vector<int>.Zero);
            largest = Vector.ConditionalSelect(larger, exponent, largest);
        }
        exchange->Level = Vector.ConditionalSelect(OutOfRange(lanes), largest, exchange->Level);
        SumWeights();
        if (OutOfRange(lanes) != Vector<int>.Zero)
            throw new InputException($"the policy '{typeof(TPolicy).Name}' gives a step whose best score is not a finite number");
    }
}
