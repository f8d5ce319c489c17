using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using static System.FormattableString;

namespace Dealias.Tuning;

/// <summary>Says where a measurement was made.</summary>
internal static class ProcessorName
{
    /// <summary>Such as <c>AMD EPYC, family 26 model 2</c>. Virtual machines often hide the exact name, but not the numbers.</summary>
    public static string Current
    {
        get
        {
            if (!X86Base.IsSupported)
            {
                return RuntimeInformation.ProcessArchitecture.ToString();
            }

            List<int> brand = [];
            for (uint leaf = 0x80000002; leaf <= 0x80000004; leaf++)
            {
                (int a, int b, int c, int d) = X86Base.CpuId((int)leaf, 0);
                brand.AddRange([a, b, c, d]);
            }

            int version = X86Base.CpuId(1, 0).Eax;
            string name = Encoding.ASCII.GetString(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(brand))).Trim('\0', ' ');
            int family = ((version >> 8) & 0xF) + ((version >> 20) & 0xFF);
            return Invariant($"{name}, family {family} model {((version >> 4) & 0xF) + ((version >> 12) & 0xF0)}");
        }
    }
}
