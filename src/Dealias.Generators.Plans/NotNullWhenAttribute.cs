namespace System.Diagnostics.CodeAnalysis;

/// <summary>Lets the planner's annotations compile for .NET Standard 2.0.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class NotNullWhenAttribute(bool returnValue) : Attribute
{
    public bool ReturnValue => returnValue;
}
