using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.CompilerServices;
using Dealias.Engine;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

public class EdgeReferenceTests
{
    private const int Room = 4096;

    /// <summary>
    /// The garbage collector moves a reference with whatever object it falls on, so one that strays would corrupt memory.
    /// </summary>
    [Fact]
    public void NoCodeletGetsAReferenceBesideACallersArray()
    {
        double[] heap = GC.AllocateArray<double>(6 * Room, pinned: true);
        int inArrays = 0;
        foreach (Case problem in Cases.WithEveryOption(1, 12).Draw(150).Concat(Cases.WithEveryOption(2, 8).Draw(150)))
        {
            Request request = Plans.Request<double>(problem);
            Blueprint blueprint = Planner.Plan(request.Problem, request.Constraints with { InstructionSets = [InstructionSet.Scalar] });
            List<long> places = [];
            Builder<double> builder = new(blueprint.Target, use => CodeletLibrary.Create(blueprint.Target, use.Key) switch
            {
                EdgeCodelet<double> edge => new Recorder(edge, heap, places),
                var other => other,
            });
            using ConvolutionPlan<double> plan = new(new Runner(request, new Pipeline<double>(blueprint, builder)));
            int[] lengths = [request.SignalLength, request.KernelLength, request.OutputLength];
            Checker.Run<double>(
                problem, plan, heap.AsSpan(Room, lengths[0]), heap.AsSpan(3 * Room, lengths[1]), heap.AsSpan(5 * Room, lengths[2]));
            Assert.All(places, place => Assert.InRange((place % (2 * Room)) - Room, 0, lengths[place / (2 * Room)] - 1));
            inArrays += places.Count;
        }

        Assert.True(inArrays > 100);
    }

    /// <summary>Notes where in a large array each reference falls, unless it is elsewhere.</summary>
    private sealed class Recorder(EdgeCodelet<double> codelet, double[] heap, List<long> places) : EdgeCodelet<double>
    {
        public override void Run(ref double array, ref nint offsets, ref double buffer, nuint stride, ref double twiddles, nuint count)
        {
            long place = Unsafe.ByteOffset(ref heap[0], ref array) / sizeof(double);
            if (place >= 0 && place < heap.Length)
            {
                places.Add(place);
            }

            codelet.Run(ref array, ref offsets, ref buffer, stride, ref twiddles, count);
        }
    }
}
