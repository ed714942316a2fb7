namespace FastKernel.Testing;

/// <summary>The optimum of a tiny instance, by trying every sequence whose prefix can still win.</summary>
public static class BruteForce
{
    public static int Optimum(Instance shop)
    {
        var timeline = new Timeline(shop.Size);
        var sequence = new int[shop.OperationCount];
        var done = new bool[shop.OperationCount];
        int best = int.MaxValue;
        Extend(0);
        return best;

        void Extend(int length)
        {
            if (timeline.Play(shop, sequence.AsSpan(0, length)) >= best) return;
            if (length == sequence.Length) best = timeline.Makespan;
            for (int option = 0; option < shop.OptionCount; option++)
            {
                int operation = shop.OptionOperation[option];
                if (done[operation] || !IsReady(operation) || (length > 0 && Commutes(sequence[length - 1], option))) continue;
                (sequence[length], done[operation]) = (option, true);
                Extend(length + 1);
                done[operation] = false;
            }
        }

        bool IsReady(int operation)
        {
            foreach (int before in shop.PredecessorsOf(operation))
                if (!done[before]) return false;
            return true;
        }

        // Two neighbours that share neither machine nor arc give the same schedule in both orders, so one is enough.
        bool Commutes(int first, int second) =>
            first > second && shop.OptionMachine[first] != shop.OptionMachine[second]
            && !shop.PredecessorsOf(shop.OptionOperation[second]).Contains(shop.OptionOperation[first]);
    }
}
