using System.Runtime.CompilerServices;

// The engine's stack buffers are written before they are read, and clearing them shows in the time of small convolutions.
[module: SkipLocalsInit]
