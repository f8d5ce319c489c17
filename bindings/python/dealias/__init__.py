"""Fast convolutions of NumPy arrays. The four functions stand in for those of scipy.signal, and Plan serves loops."""

from ._plan import Plan, PreparedKernel
from ._signal import convolve, correlate, fftconvolve, oaconvolve

__all__ = ["Plan", "PreparedKernel", "convolve", "correlate", "fftconvolve", "oaconvolve"]
