namespace Dealias.Planning;

/// <summary>What a choice is to save. Memory comes first only when nothing quick fits the cap, and then no cost has a say.</summary>
internal enum Aim
{
    Time,
    Memory,
}
