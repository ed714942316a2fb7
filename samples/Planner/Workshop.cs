using FastKernel;

namespace Planner;

/// <summary>An order of parts that are sawn, milled on either of two mills, and painted. Times are minutes.</summary>
internal sealed record Order(string Name, int Sawing, int Milling, string Colour, int Arrival = 0);

/// <summary>What the planner knows. An instance is immutable, so a new one is built from this after each event.</summary>
internal sealed class Workshop
{
    private static readonly string[] Machines = ["saw", "mill 1", "mill 2", "booth"];

    public List<Order> Orders { get; } = [];

    public List<(string Machine, int From, int To)> Repairs { get; } = [];

    public Instance Build()
    {
        var builder = new InstanceBuilder();
        Dictionary<string, int> machine = Machines.ToDictionary(name => name, name => builder.AddMachine(name));
        builder.AddSetup(machine["booth"], from: "white", to: "black", duration: 5);
        builder.AddSetup(machine["booth"], from: "black", to: "white", duration: 20);
        foreach ((string name, int from, int to) in Repairs) builder.AddDowntime(machine[name], from, to);

        // Replanning matches by these names, so orders can come and go in any position.
        foreach (Order order in Orders)
        {
            int job = builder.AddJob(order.Name, order.Arrival);
            builder.AddOperation(job, [(machine["saw"], order.Sawing)], "saw");
            builder.AddOperation(job, [(machine["mill 1"], order.Milling), (machine["mill 2"], order.Milling * 3 / 2)], "mill");
            builder.AddOperation(job, [(machine["booth"], 15)], "paint", family: order.Colour);
        }
        return builder.Build();
    }
}
