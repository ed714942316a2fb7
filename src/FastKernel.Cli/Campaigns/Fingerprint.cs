using System.Runtime.InteropServices;

namespace FastKernel.Cli.Campaigns;

/// <summary>A 64-bit FNV-1a hash that tells whether an input has changed. It is stored, so it must never change itself.</summary>
internal static class Fingerprint
{
    private const ulong Basis = 0xcbf29ce484222325, Prime = 0x100000001b3;

    /// <summary>Of the shop's data, so that line ends, names and the file's format make no difference.</summary>
    public static string Of(Instance shop)
    {
        ulong hash = Basis;
        void Add(params ReadOnlySpan<int> numbers) =>
            hash = Mix(Mix(hash, [(byte)numbers.Length]), MemoryMarshal.AsBytes(numbers));

        for (int machine = 0; machine < shop.MachineCount; machine++) Add(shop.ReadyTimeOf(machine));
        for (int operation = 0; operation < shop.OperationCount; operation++)
        {
            Add(shop.JobOf(operation), shop.ReleaseOf(shop.JobOf(operation)));
            Add(shop.MachinesOf(operation));
            Add(shop.DurationsOf(operation));
            Add(shop.PredecessorsOf(operation));
            hash = Mix(hash, MemoryMarshal.AsBytes(shop.FamilyOf(operation).AsSpan()));
        }
        foreach ((int machine, int from, int to) in shop.Downtime?.Periods ?? []) Add(machine, from, to);
        foreach (SetupEntry setup in shop.Setups?.Entries ?? [])
        {
            Add(setup.Machine, setup.Duration);
            hash = Mix(hash, MemoryMarshal.AsBytes($"{setup.From}\n{setup.To}".AsSpan()));
        }
        return $"{hash:x16}";
    }

    public static string OfFile(string path) => $"{Mix(Basis, File.ReadAllBytes(path)):x16}";

    private static ulong Mix(ulong hash, ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes) hash = (hash ^ value) * Prime;
        return hash;
    }
}
