using FastKernel.Neural.Policies;

namespace FastKernel.Neural.Storage;

/// <summary>The weights that are embedded in the assembly. Each is read when it is first needed.</summary>
internal static class ShippedPolicies
{
    private static Policy L2d => field ??= Read("l2d");

    private static Policy Fixed => field ??= Read("residual-fixed");

    private static Policy Flexible => field ??= Read("residual-flexible");

    public static Policy For(PolicyKind kind, Instance shop) =>
        kind == PolicyKind.L2d ? L2d : shop.Has(ShopFeatures.Flexible) ? Flexible : Fixed;

    private static Policy Read(string name)
    {
        using Stream stream = typeof(ShippedPolicies).Assembly.GetManifestResourceStream($"{name}.safetensors")!;
        return PolicyFile.Read(stream);
    }
}
