namespace FastKernel.Neural.Decoding;

internal enum Decoder
{
    Greedy,
    Sample,
    Rsgc,
    Gs,
    Beam,
}

/// <summary>How one rollout picks among scored candidates. The default is greedy. It is a mutable struct.</summary>
/// <param name="decoder">Any but the beam.</param>
/// <param name="random">The rollout's own stream.</param>
/// <param name="temperature">The divisor of the scores in a draw.</param>
/// <param name="budget">How often RSGC and GS may leave the greedy choice (Abgaryan et al.).</param>
internal struct Chooser(Decoder decoder, Rng random, float temperature = 1, int budget = 0)
{
    private Rng random = random;
    private int spent;

    public int Choose(Span<float> scores)
    {
        if (decoder != Decoder.Sample)
        {
            // The chance to deviate is 1 - spent / budget: certain at first, where the policy knows least.
            if (spent >= budget || random.Below(budget) < spent) return Softmax.Best(scores);
            spent++;
            if (decoder == Decoder.Rsgc) return Softmax.Best(scores, except: Softmax.Best(scores));
        }
        Softmax.Apply(scores, temperature);
        return Softmax.Draw(scores, ref random);
    }
}
