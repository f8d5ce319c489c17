"""Times fftconvolve beside SciPy's on two equal arrays of float64: the least time of alternating rounds. Pin it to compare one core."""

from timeit import Timer

import numpy as np
import scipy.signal

import dealias

print("| Shape | SciPy | Dealias | Ratio |\n|---|--:|--:|--:|")
for shape in [(1024,), (2**20,), (1024, 1024), (128, 128, 128)]:
    a, b = np.random.default_rng(1).random((2, *shape))
    timers = [Timer(lambda module=module: module.fftconvolve(a, b)) for module in (scipy.signal, dealias)]
    counts = [timer.autorange()[0] for timer in timers]
    theirs, ours = np.min([[timer.timeit(count) / count for timer, count in zip(timers, counts)] for _ in range(7)], axis=0)
    print(f"| {'×'.join(map(str, shape))} | {1e3 * theirs:.4g} ms | {1e3 * ours:.4g} ms | {theirs / ours:.1f} |")
