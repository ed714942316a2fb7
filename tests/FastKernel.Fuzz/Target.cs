namespace FastKernel.Fuzz;

/// <summary>A reader under test. Whatever the bytes, it gives a usable result or an <see cref="InputException"/>.</summary>
internal abstract class Target(string name)
{
    /// <summary>Enough for the most machines that a header may claim, read in two layouts.</summary>
    private const long BaseAllocation = 48 << 20;

    private const long AllocationPerByte = 1000;

    public string Name => name;

    public abstract void WriteSeeds(string folder);

    /// <summary>Throws if the reader misbehaves on this input.</summary>
    public abstract void Check(byte[] input);

    /// <summary>What a reader returns, or null if it refuses the input in the proper way.</summary>
    protected static T? Read<T>(byte[] input, Func<T> read, bool needsLine = true)
        where T : class
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        T? result = null;
        try
        {
            result = read();
        }
        catch (InputException error)
        {
            Require(!needsLine || error.Line >= 1 || error.Cause.Contains("FILE#", StringComparison.Ordinal),
                $"no line: {error.Message}");
            Require(!error.Message.Any(char.IsControl), $"control characters: {error.Message}");
        }
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Require(allocated <= BaseAllocation + AllocationPerByte * input.Length,
            $"{allocated} bytes allocated for {input.Length} bytes of input");
        return result;
    }

    protected static void Require(bool holds, string failure)
    {
        if (!holds) throw new InvalidOperationException(failure);
    }
}
