using Dealias.Model;
using Microsoft.CodeAnalysis;
using static System.FormattableString;

namespace Dealias.Generators.Plans;

/// <summary>Reads the members of an attribute, and finds every mistake that can be found without planning.</summary>
internal sealed class AttributeReader(AttributeData attribute, List<Fault> faults)
{
    private const int MostAxes = 3;

    /// <summary>The specification, or null if anything is wrong.</summary>
    public Specification? Read()
    {
        // The compiler reports an argument that is not a constant of the right type.
        if (attribute.NamedArguments.Any(member => IsError(member.Value)))
        {
            return null;
        }

        int earlier = faults.Count;
        (Domain domain, bool isSingle) = Element();
        ConvolutionMode mode = Choice<ConvolutionMode>("Mode");
        ConvolutionMethod method = Choice<ConvolutionMethod>("Method");
        ValueArray<int>? signal = Signal();
        ValueArray<int>? kernel = Shape("KernelShape") ?? signal;
        if (signal is null || kernel is null || faults.Count > earlier)
        {
            return null;
        }

        Specification specification = new(signal, kernel, domain, isSingle, mode)
        {
            Method = method,
            FftLengths = List("FftLengths"),
            PaddedLengths = List("PaddedLengths"),
        };
        if (HasEachAxis("KernelShape", kernel, signal))
        {
            CheckSizes(specification);
            CheckFftLengths(specification);
            CheckPaddedLengths(specification);
        }

        return faults.Count > earlier ? null : specification;
    }

    private static bool IsError(TypedConstant value) => value.Kind == TypedConstantKind.Array
        ? !value.IsNull && value.Values.Any(IsError)
        : value.Kind == TypedConstantKind.Error || value.Value is IErrorTypeSymbol;

    private static double Volume(IEnumerable<long> shape) => shape.Aggregate(1.0, (volume, length) => volume * length);

    private void Refuse(DiagnosticDescriptor kind, string member, FormattableString message) =>
        faults.Add(new Fault(kind, member, Invariant(message)));

    private TypedConstant? Member(string name) =>
        attribute.NamedArguments.Where(member => member.Key == name).Select(member => (TypedConstant?)member.Value).FirstOrDefault();

    private int? Number(string name) => Member(name)?.Value as int?;

    private ValueArray<int>? List(string name) =>
        Member(name) is { IsNull: false, Kind: TypedConstantKind.Array } list ? new(list.Values.Select(item => item.Value as int? ?? 0)) : null;

    private TEnum Choice<TEnum>(string name)
        where TEnum : Enum
    {
        int value = Number(name) ?? 0;
        if (!Enum.IsDefined(typeof(TEnum), value))
        {
            Refuse(Fault.BadOption, name, $"{name} is {value}, but it should be one of {string.Join(", ", Enum.GetNames(typeof(TEnum)))}.");
        }

        return (TEnum)Enum.ToObject(typeof(TEnum), value);
    }

    private (Domain Domain, bool IsSingle) Element()
    {
        string type = Member("ElementType") is { } member ? (member.Value as ITypeSymbol)?.ToDisplayString() ?? "null" : "double";
        if (type is not ("double" or "float" or "System.Numerics.Complex" or "Dealias.ComplexSingle"))
        {
            Refuse(Fault.BadOption, "ElementType", $"ElementType is {type}, but it should be double, float, System.Numerics.Complex or ComplexSingle.");
        }

        return (type is "double" or "float" ? Domain.Real : Domain.Complex, type is "float" or "Dealias.ComplexSingle");
    }

    private ValueArray<int>? Shape(string name)
    {
        ValueArray<int>? shape = List(name);
        if (shape is not null && (shape.Count is < 1 or > MostAxes || shape.Any(length => length < 1)))
        {
            Refuse(Fault.BadShape, name, $"{name} is {shape}, but it should have 1 to {MostAxes} lengths, each at least 1.");
        }

        return shape;
    }

    private ValueArray<int>? Signal()
    {
        (int? length, int? rank, ValueArray<int>? shape) = (Number("L"), Number("Dim"), Shape("Shape"));
        if (rank is < 1 or > MostAxes)
        {
            Refuse(Fault.BadShape, "Dim", $"Dim is {rank}, but it should be 1, 2 or 3.");
            rank = null;
        }

        if (shape is not null && rank is not null && rank != shape.Count)
        {
            Refuse(Fault.Conflict, "Dim", $"Dim is {rank}, but Shape is {shape}, so it should be left out.");
        }

        if (shape is not null && length is not null)
        {
            Refuse(Fault.Conflict, "L", $"L is {length}, but Shape is {shape}, so it should be left out.");
        }
        else if (shape is null && length is null)
        {
            Refuse(Fault.BadShape, "L", $"The plan has no size, but it should have L or Shape.");
        }
        else if (length < 1)
        {
            Refuse(Fault.BadShape, "L", $"L is {length}, but it should be at least 1.");
        }

        return shape ?? (length is null ? null : new(Enumerable.Repeat(length.Value, rank ?? 1)));
    }

    private bool HasEachAxis(string name, ValueArray<int> list, ValueArray<int> signal)
    {
        if (list.Count != signal.Count)
        {
            Refuse(Fault.Conflict, name, $"{name} is {list}, but it should have an entry for each axis of the signal, whose shape is {signal}.");
        }

        return list.Count == signal.Count;
    }

    private void CheckSizes(Specification plan)
    {
        int[] excess = [.. plan.Signal.Zip(plan.Kernel, (signal, kernel) => signal - kernel)];
        if (plan.Mode == ConvolutionMode.Valid && excess.Max() > 0 && excess.Min() < 0)
        {
            Refuse(
                Fault.Conflict,
                "Mode",
                $"In mode Valid one array should be no shorter on any axis, but the shapes are {plan.Signal} and {plan.Kernel}.");
        }

        string sized = List("Shape") is null ? "L" : "Shape";
        (string Member, string Array, double Count)[] arrays =
        [
            (sized, "signal", Volume(plan.Signal.Select(length => (long)length))),
            ("KernelShape", "kernel", Volume(plan.Kernel.Select(length => (long)length))),
            (sized, "result", Volume(plan.OutputShape)),
        ];
        foreach ((string member, string array, double count) in arrays.Where(each => each.Count > int.MaxValue).Take(1))
        {
            Refuse(Fault.TooLarge, member, $"The {array} has {count:F0} elements, but an array can have at most {int.MaxValue}.");
        }
    }

    private void CheckFftLengths(Specification plan)
    {
        const string Name = "FftLengths";
        if (plan.FftLengths is not { } lengths || !HasEachAxis(Name, lengths, plan.Signal))
        {
            return;
        }

        if (plan.Method == ConvolutionMethod.Direct)
        {
            Refuse(Fault.Conflict, Name, $"{Name} is {lengths}, but Direct takes no FFT, so it should be left out.");
        }

        foreach (int length in lengths.Where(length => !Integers.IsSmooth(length)).Distinct())
        {
            long nearest = Integers.NearestSmooth(Math.Max(length, 1));
            Refuse(Fault.BadOption, Name, $"{Name} has {length}, but it should be a product of 2, 3, 5 and 7, such as {nearest}.");
        }
    }

    private void CheckPaddedLengths(Specification plan)
    {
        const string Name = "PaddedLengths";
        if (plan.PaddedLengths is not { } lengths || !HasEachAxis(Name, lengths, plan.Signal))
        {
            return;
        }

        ValueArray<long> least = new(plan.Windows.Select(window => window.LeastLength));
        if (ShortKernels.Include(plan.Method))
        {
            Refuse(
                Fault.Conflict, Name, $"{Name} is {lengths}, but {plan.Method} pads no whole array, so it should be left out.");
        }
        else if (lengths.Where((length, axis) => length < least[axis]).Any())
        {
            Refuse(Fault.BadOption, Name, $"{Name} is {lengths}, but it should be at least {least} to be free of aliases.");
        }
    }
}
