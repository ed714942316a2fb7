using FastKernel.Cli;

return App.Run(args, Terminal.OfProcess());
