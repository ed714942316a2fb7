using FastKernel.Studies;

IStudy[] studies =
[
    .. typeof(IStudy).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IStudy)))
        .Select(type => (IStudy)Activator.CreateInstance(type)!)
        .OrderBy(study => study.Name),
];

if (studies.FirstOrDefault(study => study.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("From the repository's root: dotnet run --project perf/FastKernel.Studies -- STUDY");
    foreach (IStudy study in studies) Console.Error.WriteLine($"  {study.Name,-18}{study.Summary}");
    return 2;
}
chosen.Run(args[1..]);
return 0;
