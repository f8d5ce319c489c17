using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Native;

/// <summary>The functions of dealias.h, to which loader.c forwards. Each catches every exception, since C cannot.</summary>
internal static unsafe class Exports
{
    private const string Prefix = "dealias_engine_";

    [UnmanagedCallersOnly(EntryPoint = Prefix + "last_error")]
    public static byte* LastError() => Failures.Last;

    [UnmanagedCallersOnly(EntryPoint = Prefix + "destroy")]
    public static Status Destroy(nint handle) => Failures.Guard(() => Handles.Remove(handle).Dispose());

    [UnmanagedCallersOnly(EntryPoint = Prefix + "output_shape")]
    public static Status OutputShape(nint handle, long* shape) => Failures.Guard(() =>
    {
        int[] lengths = Handles.Find(handle).OutputShape;
        Array.ConvertAll(lengths, length => (long)length).CopyTo(Arguments.Span<long>(shape, lengths.Length, nameof(shape)));
    });

    [UnmanagedCallersOnly(EntryPoint = Prefix + "recipe")]
    public static Status Recipe(nint handle, byte* text, nuint capacity) => Failures.Guard(() =>
    {
        byte[] recipe = Encoding.UTF8.GetBytes($"{Handles.Find(handle).Recipe}\0");
        recipe.CopyTo((nuint)recipe.Length <= capacity ? Arguments.Span<byte>(text, recipe.Length, nameof(text))
            : throw new ArgumentException(Invariant($"The capacity is {capacity}, but the recipe takes {recipe.Length} bytes.")));
    });

    [UnmanagedCallersOnly(EntryPoint = Prefix + "plan")]
    public static Status Plan(ElementType type, int rank, long* signalShape, long* kernelShape, Options* options, nint* plan) => Make(plan, () =>
    {
        (int[] signal, int[] kernel) = (Arguments.Shape(signalShape, rank, "signal's shape"), Arguments.Shape(kernelShape, rank, "kernel's shape"));
        Options chosen = Options.Read(options);
        return type switch
        {
            ElementType.Double => new PairEntry<double>(signal, kernel, chosen),
            ElementType.Float => new PairEntry<float>(signal, kernel, chosen),
            ElementType.ComplexDouble => new PairEntry<Complex>(signal, kernel, chosen),
            ElementType.ComplexFloat => new PairEntry<ComplexSingle>(signal, kernel, chosen),
            _ => throw Unknown(type),
        };
    });

    [UnmanagedCallersOnly(EntryPoint = Prefix + "prepare")]
    public static Status Prepare(nint plan, void* kernel, nint* prepared) => Make(prepared, () => Handles.Find(plan).Prepare(kernel));

    [UnmanagedCallersOnly(EntryPoint = Prefix + "convolve")]
    public static Status Convolve(nint plan, void* signal, long* signalStrides, void* kernel, long* kernelStrides, void* output, long* outputStrides) =>
        Run(plan, new(signal, signalStrides), new(kernel, kernelStrides), new(output, outputStrides), Direction.Convolution);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "correlate")]
    public static Status Correlate(nint plan, void* signal, long* signalStrides, void* kernel, long* kernelStrides, void* output, long* outputStrides) =>
        Run(plan, new(signal, signalStrides), new(kernel, kernelStrides), new(output, outputStrides), Direction.Correlation);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "hermitian_plan")]
    public static Status HermitianPlan(ElementType type, int rank, long* shape, int inputs, int outputs, int degree, Options* options, nint* plan) =>
        Make(plan, () =>
        {
            (int[] modes, Options chosen) = (Arguments.Shape(shape, rank, nameof(shape)), Options.Read(options));
            return type switch
            {
                ElementType.ComplexDouble => new HermitianEntry<Complex>(modes, inputs, outputs, degree, chosen),
                ElementType.ComplexFloat => new HermitianEntry<ComplexSingle>(modes, inputs, outputs, degree, chosen),
                _ => throw new ArgumentException($"The type is {type}, but that of Fourier modes should be complex."),
            };
        });

    [UnmanagedCallersOnly(EntryPoint = Prefix + "hermitian_convolve")]
    public static Status HermitianConvolve(nint plan, nint* inputs, nint* outputs, nint multiplier, nint context) =>
        Failures.Guard(() => Handles.Find(plan).Multiply(inputs, outputs, multiplier == 0 ? null : new Callback(multiplier, context)));

    [UnmanagedCallersOnly(EntryPoint = Prefix + "symmetrize")]
    public static Status Symmetrize(nint plan, void* modes) => Failures.Guard(() => Handles.Find(plan).Symmetrize(modes));

    [UnmanagedCallersOnly(EntryPoint = Prefix + "fourier_plan")]
    public static Status FourierPlan(ElementType type, int rank, long* shape, Options* options, nint* plan) => Make(plan, () =>
    {
        (int[] lengths, FourierOptions chosen) = (Arguments.Shape(shape, rank, nameof(shape)), Options.Read(options).ForFourier());
        return type switch
        {
            ElementType.Double => new FourierEntry<double>(lengths, chosen),
            ElementType.Float => new FourierEntry<float>(lengths, chosen),
            ElementType.ComplexDouble => new FourierEntry<Complex>(lengths, chosen),
            ElementType.ComplexFloat => new FourierEntry<ComplexSingle>(lengths, chosen),
            _ => throw Unknown(type),
        };
    });

    [UnmanagedCallersOnly(EntryPoint = Prefix + "forward")]
    public static Status Forward(nint plan, void* field, void* spectrum) =>
        Failures.Guard(() => Handles.Find(plan).Transform(field, spectrum, isInverse: false));

    [UnmanagedCallersOnly(EntryPoint = Prefix + "inverse")]
    public static Status Inverse(nint plan, void* spectrum, void* field) =>
        Failures.Guard(() => Handles.Find(plan).Transform(field, spectrum, isInverse: true));

    private static Status Make(nint* handle, Func<Entry> make) => Failures.Guard(() =>
    {
        Arguments.Span<nint>(handle, 1, "place for the handle").Clear();
        *handle = Handles.Add(make());
    });

    /// <summary>It makes no closure, which a tiny convolution would notice.</summary>
    private static Status Run(nint plan, Strided signal, Strided kernel, Strided output, Direction direction)
    {
        try
        {
            Handles.Find(plan).Run(signal, kernel, output, direction);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failures.Note(error);
        }
    }

    private static ArgumentException Unknown(ElementType type) => new($"The type is {type}, but it should be a dealias_type.");
}

/// <summary>dealias_type.</summary>
internal enum ElementType
{
    Double,
    Float,
    ComplexDouble,
    ComplexFloat,
}
