using System.Runtime.CompilerServices;

// The distributed plans are a package of their own, so that this one needs no native library, but they run on the same engine.
[assembly: InternalsVisibleTo("Dealias.Mpi")]
[assembly: InternalsVisibleTo("Dealias.Mpi.Checks")]
