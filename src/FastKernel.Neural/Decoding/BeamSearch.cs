using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastKernel.Neural.Layers;
using FastKernel.Neural.Policies;

namespace FastKernel.Neural.Decoding;

/// <summary>
/// Keeps the most probable partial schedules, decision by decision. Many orders of decisions lead to the same partial
/// schedule and would crowd out the rest, so these are merged and their probabilities added.
/// </summary>
internal sealed class BeamSearch(DecodingWorker decoding, ChainShop shop, int width, float temperature)
{
    private readonly Dictionary<ulong, int> placeOf = new(width);
    private Episode[] beam = new Episode[width], children = new Episode[width];
    private double[] chances = new double[width], childChances = new double[width];

    /// <summary>Each way to extend the beam, and minus its probability, so that sorting puts the likeliest first.</summary>
    private long[] moves = [];
    private double[] keys = [];

    public void Run()
    {
        SearchWorker worker = decoding.Worker;
        (beam[0], chances[0]) = (shop.NewEpisode(), 1);
        for (int count = beam[0].IsDone ? 0 : 1; count > 0 && !worker.IsDone;)
        {
            int moveCount = ListMoves(count);
            count = moveCount < 0 ? -1 : Extend(moveCount);
            if (count < 0) decoding.Offer(beam[0]);
        }
    }

    /// <summary>Returns the number of moves, or -1 at the deadline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListMoves(int count)
    {
        Scorer scorer = decoding.Scorer;
        int moveCount = 0, batchSize = scorer.BatchSize(shop.Instance);
        double total = 0;
        foreach (double chance in chances.AsSpan(0, count)) total += chance;
        for (int parent = 0; parent < count; parent++)
        {
            if (parent % batchSize == 0
                && !scorer.Score(beam.AsSpan(parent, Math.Min(batchSize, count - parent)), decoding.Worker.Run.Limits.Deadline))
            {
                return -1;
            }
            Span<float> probabilities = scorer[parent % batchSize];
            Softmax.Apply(probabilities, temperature);
            GraphBatch.Room(ref moves, moveCount, probabilities.Length);
            GraphBatch.Room(ref keys, moveCount, probabilities.Length);
            for (int candidate = 0; candidate < probabilities.Length; candidate++, moveCount++)
                (moves[moveCount], keys[moveCount]) = (
                    (long)parent << 32 | (uint)candidate, -chances[parent] / total * probabilities[candidate]);
        }
        keys.AsSpan(0, moveCount).Sort(moves.AsSpan(0, moveCount));
        return moveCount;
    }

    /// <summary>
    /// Makes the next beam and returns its size, or -1 at the deadline. Complete schedules are offered and leave.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Extend(int moveCount)
    {
        int count = 0;
        placeOf.Clear();
        for (int move = 0; move < moveCount && placeOf.Count < width && !decoding.Worker.IsDone; move++)
        {
            if (decoding.Worker.Run.Limits.Deadline.HasPassed) return -1;
            Episode child = children[count] ??= shop.NewEpisode();
            child.CopyFrom(beam[moves[move] >> 32]);
            child.Take((int)moves[move]);
            ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(placeOf, child.Fingerprint, out bool known);
            if (child.IsDone)
            {
                if (!known) decoding.Offer(child);
            }
            else if (known)
            {
                childChances[place] -= keys[move];
            }
            else
            {
                childChances[place = count++] = -keys[move];
            }
        }
        (beam, children, chances, childChances) = (children, beam, childChances, chances);
        return count;
    }
}
