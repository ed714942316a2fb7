namespace FastKernel.Studies;

/// <summary>A measurement beside a peer that prints a Markdown table. Every class that implements it is a command.</summary>
internal interface IStudy
{
    string Name { get; }

    string Summary { get; }

    void Run(string[] arguments);
}
