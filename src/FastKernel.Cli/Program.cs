using FastKernel.Cli;

if (args is ["solve", ..]) Rehearsal.StartInBackground(descends: args.Contains("descent"));
return App.Run(args, Terminal.OfProcess());
