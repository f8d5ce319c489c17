namespace Dealias.Model;

/// <summary>Makes arrays on the way to a first result. LINQ would have the JIT compile some twenty methods for each type of value.</summary>
internal static class Arrays
{
    public static T[] Tabulate<T>(int count, Func<int, T> entry)
    {
        var values = new T[count];
        for (int index = 0; index < count; index++)
        {
            values[index] = entry(index);
        }

        return values;
    }

    public static long Sum(int count, Func<int, long> term) => count == 0 ? 0 : Sum(count - 1, term) + term(count - 1);
}
