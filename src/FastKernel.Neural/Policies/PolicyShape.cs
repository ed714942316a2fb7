using FastKernel.Neural.Layers;

namespace FastKernel.Neural.Policies;

internal enum PolicyKind
{
    L2d,
    Residual,
}

/// <summary>All that fixes a policy but the values of its weights.</summary>
/// <param name="Kind">The architecture.</param>
/// <param name="Width">The length of a node's embedding.</param>
/// <param name="Extended">
/// Inputs beyond the paper's. Residual Scheduling scores a pair with its <see cref="Lookahead"/>, and L2D also sees
/// durations, the work left and how soon each job can go on, in a unit that follows the instance's.
/// </param>
/// <param name="KeepsDispatched">The RS+op ablation: dispatched operations stay in the graph.</param>
internal sealed record PolicyShape(PolicyKind Kind, int Width, bool Extended = false, bool KeepsDispatched = false)
{
    public const int MaxWidth = 256;

    public string Name => NameOf(Kind);

    public static string NameOf(PolicyKind kind) => kind == PolicyKind.L2d ? "l2d" : "residual";

    public Network BuildNetwork() => Kind == PolicyKind.L2d ? L2dNetwork.Build(this) : ResidualNetwork.Build(this);

    /// <summary>Derives what all episodes on an instance share.</summary>
    public ChainShop Prepare(Instance shop) => Kind == PolicyKind.L2d ? new L2dShop(shop, this) : new ResidualShop(shop, this);
}
