using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using static System.FormattableString;

namespace Dealias.Tuning;

/// <summary>Says where a measurement was made.</summary>
internal static class ProcessorName
{
    /// <summary>Such as <c>AMD EPYC, family 26 model 2</c>.</summary>
    public static string Current => X86Base.IsSupported ? $"{Brand()}, {Model}" : Model;

    /// <summary>Such as <c>family 26 model 2</c>. Virtual machines give one processor many brands, but keep these numbers.</summary>
    public static string Model
    {
        get
        {
            if (!X86Base.IsSupported)
            {
                return RuntimeInformation.ProcessArchitecture.ToString();
            }

            int version = X86Base.CpuId(1, 0).Eax;
            int family = ((version >> 8) & 0xF) + ((version >> 20) & 0xFF);
            return Invariant($"family {family} model {((version >> 4) & 0xF) + ((version >> 12) & 0xF0)}");
        }
    }

    private static string Brand()
    {
        List<int> brand = [];
        for (uint leaf = 0x80000002; leaf <= 0x80000004; leaf++)
        {
            (int a, int b, int c, int d) = X86Base.CpuId((int)leaf, 0);
            brand.AddRange([a, b, c, d]);
        }

        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(brand))).Trim('\0', ' ');
    }
}
