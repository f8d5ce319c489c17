using System.Reflection;
using Dealias.Mpi;
using Dealias.Mpi.Checks;

// Every public method of a suite is a check, which all ranks run together. A failure ends its process, and mpiexec ends the others.
if (args is ["mpi.net"])
{
    MpiNetChecks.Run();
    return 0;
}

if (args is ["ending", string ending])
{
    return Endings.Run(ending);
}

using MpiCommunicator world = MpiCommunicator.OpenWorld();
object[] suites = args is ["large"]
    ? [new LargeChecks(world)]
    : [new ResultChecks(world), new HermitianChecks(world), new TrafficChecks(world), new RefusalChecks(world), new CommunicatorChecks(world)];
int passed = 0;
foreach (object suite in suites)
{
    MethodInfo[] checks = suite.GetType().GetMethods();
    foreach (MethodInfo check in checks.Where(check => check.DeclaringType != typeof(object)).OrderBy(check => check.Name))
    {
        try
        {
            check.Invoke(suite, null);
            passed++;
        }
        catch (TargetInvocationException failure)
        {
            Console.Error.WriteLine($"{check.Name} failed on rank {world.Rank} of {world.Size}: {failure.InnerException}");
            Environment.Exit(1);
        }
    }
}

if (world.Rank == 0)
{
    Console.WriteLine($"Failed: 0, Passed: {passed}, Ranks: {world.Size}, Largest error in double precision: {Slabs.LargestError:0.0e0}");
}

return 0;
