using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// The blueprint of a part of a plan: its codelets, offsets and sizes. Layouts are plain arithmetic, so memory and cost are known
/// before anything is allocated. Sizes count scalars.
/// </summary>
internal abstract class Layout
{
    /// <summary>The scratch that all threads share.</summary>
    public abstract long SharedScalars { get; }

    /// <summary>The scratch that each thread needs besides.</summary>
    public abstract long WorkerScalars { get; }

    /// <summary>The size of a kernel's spectrum, in the order that this part visits it.</summary>
    public abstract long SpectrumScalars { get; }

    /// <summary>The size of this part's own twiddle tables.</summary>
    public virtual long TableScalars => 0;

    public abstract Layout[] Children { get; }

    /// <summary>The arrays as this part's caller must present them.</summary>
    public abstract Storage Storage { get; }

    public virtual VectorTarget Target => Storage.Operands.Target;

    /// <summary>The scratch for running on one thread.</summary>
    public long SerialScalars => SharedScalars + WorkerScalars;

    /// <summary>The tables of this part and all below it.</summary>
    public long AllTableScalars => Flatten().Sum(part => part.TableScalars);

    /// <summary>All the memory for running on one thread.</summary>
    public double Footprint => (double)SerialScalars + AllTableScalars;

    /// <summary>Room for a row of scalars, in whole cache lines. It is no large power of two, at which rows would crowd the cache's sets.</summary>
    public static long Pitch(long scalars) => Integers.RoundUp(scalars, 16) | 16;

    /// <summary>This part and all below it. Several parts may share an inner axis, which is listed once.</summary>
    public List<Layout> Flatten()
    {
        List<Layout> parts = [this];
        for (int index = 0; index < parts.Count; index++)
        {
            foreach (Layout child in parts[index].Children)
            {
                if (!parts.Contains(child))
                {
                    parts.Add(child);
                }
            }
        }

        return parts;
    }
}
