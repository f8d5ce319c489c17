"""The conventions of scipy.signal, for shapes and dtypes, on top of plans."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Callable, Literal, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._plan import Array, Axes, Plan, Shape, chosen, named_axes

Mode = Literal["full", "same", "valid"]
Method = Literal["auto", "direct", "fft"]
Call = Callable[[Array, Array], Array]

MOST_AXES = 3

# A transform's error is about 1e-16 of the product of the inputs' norms. Below this product, rounding has a margin of hundreds.
MOST_EXACT_NORMS = 2.0**44


class SharedPlan(Plan):
    """A plan whose memory is in the library's bounded cache, so that many can be remembered."""

    _is_shared = True


def fftconvolve(in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", axes: Axes = None) -> Array:
    """Convolves two arrays along some axes, by default all, and broadcasts the others. Integers give float64."""
    a, b = np.asarray(in1), np.asarray(in2)
    if a.ndim == 0 or a.size == 0 or b.size == 0:
        return degenerate(a, b)
    return planned(a.shape, b.shape, a.dtype, b.dtype, mode, None if axes is None else named_axes(axes, a.ndim), "auto", False)(a, b)


def oaconvolve(in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", axes: Axes = None) -> Array:
    """The same as fftconvolve, which cuts a long array into blocks wherever that pays."""
    return fftconvolve(in1, in2, mode, axes)


def convolve(in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", method: Method = "auto") -> Array:
    """Convolves two arrays along all axes, in their common dtype. Integers are exact, and wrap around as NumPy's do."""
    return in_common_type(np.asarray(in1), np.asarray(in2), mode, method, correlates=False)


def correlate(in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", method: Method = "auto") -> Array:
    """As convolve, with the second array reversed and conjugated."""
    return in_common_type(np.asarray(in1), np.asarray(in2), mode, method, correlates=True)


def degenerate(a: Array, b: Array) -> Array:
    """The result for two scalars, or for an empty array."""
    check_ranks(a.shape, b.shape)
    product: Array = a * b if a.ndim == 0 else np.array([])
    return product


def check_ranks(a: Shape, b: Shape) -> None:
    if len(a) != len(b):
        raise ValueError(f"in1 and in2 have the shapes {a} and {b}, but they should have as many axes.")


def check_valid(a: Shape, b: Shape, axes: Sequence[int]) -> None:
    if any(a[axis] < b[axis] for axis in axes) and any(a[axis] > b[axis] for axis in axes):
        raise ValueError(f"In mode 'valid' one array should be at least as long on every axis, but the shapes are {a} and {b}.")


def in_common_type(a: Array, b: Array, mode: Mode, method: Method, correlates: bool) -> Array:
    chosen("method", method, "auto", "direct", "fft")
    if a.ndim == 0 or (method == "fft" and 0 in (a.size, b.size)):
        return degenerate(a, b.conj() if correlates and b.dtype.kind == "c" else b)
    if 0 in (a.size, b.size):
        raise ValueError(f"in1 and in2 have the shapes {a.shape} and {b.shape}, but neither should be empty.")
    if mode == "valid":
        check_valid(a.shape, b.shape, range(min(a.ndim, b.ndim)))
    common = np.result_type(a, b)
    working = np.dtype(np.float64) if common.kind in "biu" else common
    call = planned(a.shape, b.shape, working, working, mode, None, "direct" if method == "direct" else "auto", correlates)
    result = exactly(call, a.astype(np.int64), b.astype(np.int64)) if common.kind in "biu" else call(a, b)
    return result.astype(common, copy=False)


def exactly(call: Call, a: Array, b: Array) -> Array:
    """The result modulo 2**64. Values that are too large to be rounded safely are split into their high and low bits."""
    x, y = a.astype(np.float64), b.astype(np.float64)
    result: Array
    if np.linalg.norm(x) * np.linalg.norm(y) <= MOST_EXACT_NORMS:
        result = np.rint(call(x, y)).astype(np.int64)
        return result
    bits = [int(np.abs(values).max()).bit_length() for values in (x, y)]
    shift = max(bits) // 2
    mask = (1 << shift) - 1
    high, low = ((a >> shift, b), (a & mask, b)) if bits[0] >= bits[1] else ((a, b >> shift), (a, b & mask))
    result = (exactly(call, *high) << shift) + exactly(call, *low)
    return result


def transformed_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    if dtype.kind not in "biufc" or (dtype.char in "gG" and np.dtype("g").itemsize > 8):
        raise TypeError(f"An array has the dtype {dtype}, but the widest that can be convolved are float64 and complex128.")
    return np.promote_types(dtype, np.float32) if dtype.kind in "fc" else np.dtype(np.float64)


@lru_cache(maxsize=256)
def planned(
    first: Shape,
    second: Shape,
    first_type: np.dtype[Any],
    second_type: np.dtype[Any],
    mode: Mode,
    axes: Shape | None,
    method: Literal["auto", "direct"],
    correlates: bool,
) -> Call:
    """What to call for arrays of two shapes."""
    check_ranks(first, second)
    chosen("mode", mode, "full", "same", "valid")
    dtype = np.promote_types(transformed_type(first_type), transformed_type(second_type))

    # Where either length is 1, convolving is broadcasting.
    long = tuple(axis for axis in axes or range(len(first)) if first[axis] > 1 and second[axis] > 1)
    if any(1 != n != k != 1 for axis, (n, k) in enumerate(zip(first, second)) if axis not in long):
        raise ValueError(f"in1 and in2 have the shapes {first} and {second}, which cannot be broadcast on the axes that are not convolved.")
    if mode == "valid":
        check_valid(first, second, long)

    # A correlation reverses the second array on those axes too, and mode 'same' keeps only the middle of them.
    spread = [axis for axis, (n, k) in enumerate(zip(first, second)) if n == 1 < k]
    if spread and (correlates or mode == "same"):
        cut = [slice(None)] * len(first)
        for axis in spread:
            middle = (second[axis] - (not correlates)) // 2
            cut[axis] = slice(middle, middle + 1) if mode == "same" else slice(None, None, -1)
        kept = tuple(len(range(k)[part]) for k, part in zip(second, cut))
        rest = along(first, kept, dtype, mode, long, method, correlates)
        return lambda a, b: rest(a, b[tuple(cut)])
    return along(first, second, dtype, mode, long, method, correlates)


def along(
    first: Shape, second: Shape, dtype: np.dtype[Any], mode: Mode, axes: Shape, method: Literal["auto", "direct"], correlates: bool
) -> Call:
    if not axes:
        return lambda a, b: np.multiply(a, b.conj() if correlates else b)
    if len(axes) <= MOST_AXES:
        plan = SharedPlan(first, second, dtype, mode, axes=axes, method=method)
        return plan.correlate if correlates else plan.convolve

    # The axis on which the second array is shortest is summed here, with the others convolved for each of its slices.
    axis = min(axes, key=lambda axis: second[axis])
    n, k = first[axis], second[axis]
    start, length = {"full": (0, n + k - 1), "same": ((k - 1) // 2, n), "valid": (min(n, k) - 1, abs(n - k) + 1)}[mode]
    rest = along(first, second[:axis] + (1,) + second[axis + 1:], dtype, mode, tuple(set(axes) - {axis}), method, correlates)

    def summed(a: Array, b: Array) -> Array:
        total = np.array([])
        for shift in range(k):
            part = rest(a, b.take([k - 1 - shift if correlates else shift], axis)).swapaxes(0, axis)
            total = total if shift else np.zeros((n + k - 1, *part.shape[1:]), dtype)
            total[shift:shift + n] += part
        return total[start:start + length].swapaxes(0, axis).copy()

    return summed
