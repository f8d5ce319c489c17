using Dealias.Generators.Algebra;

namespace Dealias.Generators.Formulas;

/// <summary>The DFT of any length. Padded, real and pruned forms come from feeding it zeros and ignoring outputs.</summary>
internal static class Dft
{
    /// <summary>X[k] = Σ x[j]·exp(2πi·jk/n), the paper's sign.</summary>
    public static ComplexTerm[] Forward(Graph graph, ComplexTerm[] x)
    {
        int n = x.Length;
        if (n <= 2)
        {
            return n == 1 ? x : [graph.Add(x[0], x[1]), graph.Subtract(x[0], x[1])];
        }

        int prime = Enumerable.Range(2, n - 1).First(factor => n % factor == 0);
        return prime == n ? OddPrime(graph, x)
            : n / prime % prime != 0 ? PrimeFactor(graph, x, prime)
            : CooleyTukey(graph, x, n % 16 == 0 ? 4 : prime);
    }

    /// <summary>x[j] = Σ X[k]·exp(−2πi·jk/n), not normalised.</summary>
    public static ComplexTerm[] Inverse(Graph graph, ComplexTerm[] spectrum)
    {
        ComplexTerm[] reversed = Forward(graph, spectrum);
        return Tabulate(spectrum.Length, j => reversed[(spectrum.Length - j) % spectrum.Length]);
    }

    private static ComplexTerm[] CooleyTukey(Graph graph, ComplexTerm[] x, int radix)
    {
        int length = x.Length / radix;
        ComplexTerm[][] inner = Tabulate(radix, a => Forward(graph, Tabulate(length, b => x[(b * radix) + a])));
        ComplexTerm[][] outer = Tabulate(length, k => Forward(graph, Tabulate(radix, a => graph.Rotate(inner[a][k], a * k, x.Length))));
        return Tabulate(x.Length, k => outer[k % length][k / length]);
    }

    /// <summary>Good and Thomas: coprime factors need no twiddles between them.</summary>
    private static ComplexTerm[] PrimeFactor(Graph graph, ComplexTerm[] x, int factor)
    {
        int other = x.Length / factor;
        ComplexTerm[][] inner = Tabulate(other, b => Forward(graph, Tabulate(factor, a => x[((a * other) + (b * factor)) % x.Length])));
        ComplexTerm[][] outer = Tabulate(factor, k => Forward(graph, Tabulate(other, b => inner[b][k])));
        return Tabulate(x.Length, k => outer[k % factor][k % other]);
    }

    /// <summary>X[±k] = x[0] + Σ cos(2πjk/n)·(x[j] + x[−j]) ± i·Σ sin(2πjk/n)·(x[j] − x[−j]), over j up to n/2.</summary>
    private static ComplexTerm[] OddPrime(Graph graph, ComplexTerm[] x)
    {
        int n = x.Length;
        var result = new ComplexTerm[n];
        for (int k = 0; k <= n / 2; k++)
        {
            // The largest sine is taken out as a factor, and fuses with the last addition.
            decimal largest = UnitRoot.Of((n + 1) / 4, n).Sine;
            ComplexTerm even = x[0];
            ComplexTerm odd = default;
            foreach (int j in Enumerable.Range(1, n / 2).OrderByDescending(j => Math.Abs(UnitRoot.Of(j * k, n).Sine)))
            {
                (decimal cosine, decimal sine) = UnitRoot.Of(j * k, n);
                even = graph.Add(even, graph.Scale(cosine, graph.Add(x[j], x[n - j])));
                odd = graph.Add(odd, graph.Scale(sine / largest, graph.Subtract(x[j], x[n - j])));
            }

            odd = graph.Scale(largest, odd).TimesI;
            result[k] = graph.Add(even, odd);
            result[(n - k) % n] = graph.Subtract(even, odd);
        }

        return result;
    }

    private static T[] Tabulate<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];
}
