using FastKernel.Cli;

if (args is ["solve", ..]) Rehearsal.StartInBackground();
return App.Run(args, Terminal.OfProcess());
