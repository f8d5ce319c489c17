using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Layouts;

namespace Dealias.Transforms;

/// <summary>Real rows of odd length, which have no pairs. They are transformed as complex copies.</summary>
internal sealed unsafe class OddRows<T> : Lines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Lines<T> _complex;
    private readonly nint _length;
    private readonly nint _copyScalars;

    public OddRows(int length, Lines<T> complex)
    {
        (_complex, _length, _copyScalars) = (complex, length, (nint)Layout.Pitch(2L * length * complex.Gangs.Size));
        (Gangs, SharedScalars, WorkerScalars) = (complex.Gangs, _copyScalars + complex.SharedScalars, complex.WorkerScalars);
        TableScalars = complex.TableScalars;
        Spectrum = complex.Spectrum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Gang<T> gang, Worker<T> worker)
    {
        nint step = 2 * _length;
        for (nint row = 0; row < gang.Count; row++)
        {
            T* source = gang.Source + (row * gang.SourceStep), copy = gang.Scratch + (row * step);
            (copy[0], copy[1]) = (source[0], T.Zero);
            for (nint j = 1; !gang.IsInverse && j < _length; j++)
            {
                (copy[2 * j], copy[(2 * j) + 1]) = (source[j], T.Zero);
            }

            for (nint k = 2; gang.IsInverse && k < _length; k += 2)
            {
                (copy[k], copy[k + 1], copy[step - k], copy[step - k + 1]) = (source[k], source[k + 1], source[k], -source[k + 1]);
            }
        }

        _complex.Run(
            gang with { Source = gang.Scratch, Target = gang.Scratch, SourceStep = step, TargetStep = step, Scratch = gang.Scratch + _copyScalars }, worker);
        for (nint row = 0; row < gang.Count; row++)
        {
            T* copy = gang.Scratch + (row * step), target = gang.Target + (row * gang.TargetStep);
            if (gang.IsInverse)
            {
                Moves<T>.Move(copy, 2, target, 1, _length, 1);
            }
            else
            {
                copy[1] = T.Zero;
                Scalars.Copy(copy, target, _length + 1);
            }
        }
    }
}
