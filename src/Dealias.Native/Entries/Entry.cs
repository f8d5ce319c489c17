using Dealias.Model;

namespace Dealias.Native;

/// <summary>What a handle stands for. Each kind overrides the calls that it takes.</summary>
internal abstract unsafe class Entry(string kind) : IDisposable
{
    public abstract int[] OutputShape { get; }

    public virtual Recipe Recipe => throw Needs("a convolution");

    public virtual void Run(Strided signal, Strided kernel, Strided output, Direction direction) => throw Needs("a convolution plan or a prepared kernel");

    public virtual Entry Prepare(void* kernel) => throw Needs("a convolution plan");

    public virtual void Multiply(nint* inputs, nint* outputs, Callback? multiplier) => throw Needs("a Hermitian plan");

    public virtual void Symmetrize(void* modes) => throw Needs("a Hermitian plan");

    public virtual void Transform(void* field, void* spectrum, bool isInverse) => throw Needs("a Fourier or a Hermitian plan");

    public abstract void Dispose();

    private ObjectDisposedException Needs(string other) => Handles.Refusal($"The handle is {kind}, but this call needs {other}.");
}
