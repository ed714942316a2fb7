using System.Runtime.CompilerServices;

namespace FastKernel.MonteCarlo;

/// <summary>
/// The 2-opt polish of a sequence: reverses a stretch of it while that shortens the schedule. The jobs' turns are
/// reversed, and each job's options keep their order, so the precedences, which never cross jobs, still hold.
/// </summary>
internal sealed class TwoOpt(Instance shop)
{
    /// <summary>Longer reversals seldom help, and each one tried costs a pass over the sequence.</summary>
    private const int LongestStretch = 16;

    private readonly Timeline timeline = new(shop.Size);

    /// <summary>Improves what follows a prefix until no reversal helps or time is up, and returns the new makespan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Improve(Span<int> sequence, int prefixLength, int makespan, in Deadline deadline)
    {
        Span<int> saved = stackalloc int[LongestStretch];
        for (int before = int.MaxValue; makespan < before;)
        {
            before = makespan;
            for (int first = prefixLength; first < sequence.Length; first++)
            {
                for (int length = 2; length <= Math.Min(LongestStretch, sequence.Length - first); length++)
                {
                    Span<int> stretch = sequence.Slice(first, length);
                    if (!MeetsOnAMachine(stretch)) continue;
                    if (deadline.HasPassed) return makespan;
                    stretch.CopyTo(saved);
                    Reverse(stretch);
                    if (timeline.Play(shop, sequence) < makespan) makespan = timeline.Makespan;
                    else saved[..length].CopyTo(stretch);
                }
            }
        }
        return makespan;
    }

    /// <summary>Reverses the stretch, and then each job's options among the places that the job now has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(Span<int> stretch)
    {
        Span<int> turns = stackalloc int[stretch.Length], pending = stackalloc int[stretch.Length];
        stretch.CopyTo(pending);
        for (int i = 0; i < stretch.Length; i++) turns[i] = JobOf(stretch[^(i + 1)]);
        for (int i = 0; i < stretch.Length; i++)
        {
            int next = 0;
            while (pending[next] < 0 || JobOf(pending[next]) != turns[i]) next++;
            (stretch[i], pending[next]) = (pending[next], -1);
        }
    }

    /// <summary>A stretch with an end that shares its machine with nothing in it mostly repeats a shorter reversal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MeetsOnAMachine(ReadOnlySpan<int> stretch)
    {
        bool first = false, last = false;
        for (int i = 1; i < stretch.Length; i++)
        {
            first |= shop.OptionMachine[stretch[i]] == shop.OptionMachine[stretch[0]];
            last |= shop.OptionMachine[stretch[i - 1]] == shop.OptionMachine[stretch[^1]];
        }
        return first && last;
    }

    private int JobOf(int option) => shop.OperationJob[shop.OptionOperation[option]];
}
