using System.Text;

namespace Dealias.Model;

/// <summary>The names of enum values in text: lower case with hyphens, as in <c>hybrid-rcm</c>.</summary>
internal static class Names
{
    public static string Of(Enum value)
    {
        StringBuilder name = new();
        foreach (char letter in value.ToString())
        {
            name.Append(char.IsUpper(letter) && name.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }

    public static bool TryParse<TEnum>(string name, out TEnum value)
        where TEnum : struct, Enum =>
        Enum.TryParse(name.Replace("-", ""), ignoreCase: true, out value) && name.Length > 0 && char.IsLetter(name[0]) && Of(value) == name;
}
