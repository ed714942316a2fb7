using System.CommandLine;
using System.Runtime.CompilerServices;
using FastKernel.Gpu;

namespace FastKernel.Cli.Commands;

/// <summary>
/// The option <c>--device</c>. Nothing of the GPU package is loaded unless it names a device that will be used.
/// </summary>
internal sealed class DeviceOption
{
    public Option<string> Symbol { get; } =
        Flags.Value("--device", "NAME", "Where rollouts and networks run: cpu, auto, cuda, opencl or emulator [default: cpu]");

    public string Name(ParseResult parse) => parse.Choice(Symbol, "cpu", "auto", "cuda", "opencl", "emulator") ?? "cpu";

    /// <summary>Whether the algorithm will ask for the device. Only 'auto' may fall back to the processor.</summary>
    public bool IsFor(ParseResult parse, Algorithm algorithm)
    {
        string name = Name(parse);
        if (name == "cpu") return false;
        if (algorithm.SupportsDevice || name == "auto") return algorithm.SupportsDevice;
        string able = string.Join(", ", Catalog.All.Where(other => other.SupportsDevice));
        throw new InputException(
            $"'{algorithm.Name}' runs on the processor only, not on --device {name}; these use a device: {able}");
    }

    /// <summary>The device, or null for the processor's vector units.</summary>
    public ComputeDevice? Open(ParseResult parse, Terminal terminal) =>
        Name(parse) is not "cpu" and string name ? Open(name, terminal) : null;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ComputeDevice? Open(string name, Terminal terminal)
    {
        DeviceKind kind = Enum.Parse<DeviceKind>(name, ignoreCase: true);
        return LiveProgress.Show(terminal, () => (double.NaN, "compiling kernels"), () => Devices.Open(kind, terminal.Complain));
    }
}
