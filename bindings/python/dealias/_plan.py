"""Plans for arrays of fixed shapes."""

from __future__ import annotations

import ctypes
import operator
from typing import Any, Iterable, Literal, Sequence, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._library import Handle, Options, check, integers, library

Array = NDArray[Any]
Shape = tuple[int, ...]
Axes = Union[int, Iterable[int], None]
Self = TypeVar("Self", bound="Owner")

TYPES = [np.dtype(name) for name in ("float64", "float32", "complex128", "complex64")]


class Owner:
    """Holds a handle until it is closed or collected, and makes it again after a fork or a pickle."""

    _handle: Handle | None = None
    _is_closed = False

    def close(self) -> None:
        """Frees the memory, once the calls that are running have ended."""
        self._is_closed, self._handle = True, None

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_handle": None}

    def _open(self) -> Handle:
        handle = self._handle
        if handle is None or handle.maker is not Handle.process:
            if self._is_closed:
                raise ValueError(f"The {type(self).__name__} has been closed.")
            handle = self._handle = self._make()
        return handle

    def _make(self) -> Handle:
        raise NotImplementedError


class Plan(Owner):
    """Convolves arrays of two shapes, in float64, float32, complex128 or complex64. Many threads may call it at once.

    It convolves 1 to 3 axes, by default all. On any other, the two lengths are equal or one is 1.
    """

    _is_shared = False

    def __init__(
        self,
        signal_shape: int | Sequence[int],
        kernel_shape: int | Sequence[int],
        dtype: DTypeLike = np.float64,
        mode: Literal["full", "same", "valid", "truncated", "circular"] = "full",
        *,
        axes: Axes = None,
        boundary: Literal["zero", "edge", "symmetric", "mirror", "periodic"] = "zero",
        method: Literal["auto", "direct"] = "auto",
        max_threads: int | None = None,
        max_relative_error: float | None = None,
    ) -> None:
        self._signal_shape, self._kernel_shape, self._dtype = listed(signal_shape), listed(kernel_shape), np.dtype(dtype)
        if self._dtype not in TYPES:
            raise TypeError(f"The dtype is {self._dtype}, but it should be float64, float32, complex128 or complex64.")
        if len(self._signal_shape) != len(self._kernel_shape):
            raise ValueError(f"The shapes {self._signal_shape} and {self._kernel_shape} should have as many axes.")
        if max_threads is not None and max_threads < 1:
            raise ValueError(f"max_threads is {max_threads}, but it should be at least 1.")
        if max_relative_error == 0:
            raise ValueError("max_relative_error is 0, but no sum of floating-point numbers is exact.")
        self._options = {
            "mode": chosen("mode", mode, "full", "same", "valid", "truncated", "circular"),
            "boundary": chosen("boundary", boundary, "zero", "edge", "symmetric", "mirror", "periodic"),
            "method": chosen("method", method, "auto", "direct"),
            "axes": 0 if axes is None else sum(1 << axis for axis in named_axes(axes, len(self._signal_shape))),
            "max_threads": min(max_threads or 0, 2**31 - 1),
            "max_relative_error": max_relative_error or 0,
            "shared": self._is_shared,
        }
        handle, shape = self._open(), integers(self._signal_shape)
        check(library.dealias_output_shape(handle.value, shape))
        self._output_shape: Shape = tuple(shape)

    @property
    def output_shape(self) -> Shape:
        return self._output_shape

    @property
    def recipe(self) -> str:
        """How the plan computes, and on which instructions."""
        handle, text = self._open(), ctypes.create_string_buffer(1024)
        check(library.dealias_recipe(handle.value, text, len(text)))
        return text.value.decode()

    def convolve(self, signal: ArrayLike, kernel: ArrayLike, out: Array | None = None) -> Array:
        """out[n] = sum of kernel[k] * signal[n - k]. The output may be an input, but must not overlap one in part."""
        return self._run(library.dealias_convolve, self._open(), signal, self._read(kernel, self._kernel_shape, "kernel"), out)

    def correlate(self, signal: ArrayLike, kernel: ArrayLike, out: Array | None = None) -> Array:
        """out[lag] = sum of signal[k + lag] * conj(kernel[k])."""
        return self._run(library.dealias_correlate, self._open(), signal, self._read(kernel, self._kernel_shape, "kernel"), out)

    def prepare(self, kernel: ArrayLike) -> PreparedKernel:
        """Copies and transforms a kernel once, for many signals."""
        return PreparedKernel(self, self._read(kernel, self._kernel_shape, "kernel")[0].copy())

    def _make(self) -> Handle:
        shapes = integers(self._signal_shape), integers(self._kernel_shape)
        return Handle(library.dealias_plan, TYPES.index(self._dtype), len(shapes[0]), *shapes, ctypes.byref(Options(**self._options)))

    def _read(self, values: ArrayLike, shape: Shape, name: str) -> tuple[Array, int, object]:
        """An input that the library can read, its address and its strides. It is a copy only if it has to be."""
        array = np.asarray(values)
        if array.shape != shape:
            raise ValueError(f"The {name} has the shape {array.shape}, but the plan needs {shape}.")
        if array.dtype != self._dtype:
            array = array.astype(self._dtype, casting="same_kind", order="C")
        elif not is_addressable(array):
            array = array.copy()
        return (array, *place(array))

    def _run(self, call: Any, handle: Handle, signal: ArrayLike, kernel: tuple[object, object, object], out: Array | None) -> Array:
        source = self._read(signal, self._signal_shape, "signal")
        if out is None:
            out = target = np.empty(self._output_shape, self._dtype)
        elif isinstance(out, np.ndarray) and (out.shape, out.dtype) == (self._output_shape, self._dtype) and out.flags.writeable:
            target = out if is_addressable(out) else np.empty(self._output_shape, self._dtype)
        else:
            raise ValueError(f"out should be a writable {self._dtype} array of the shape {self._output_shape}.")
        check(call(handle.value, source[1], source[2], kernel[1], kernel[2], *place(target)))
        if target is not out:
            out[...] = target
        return out


class PreparedKernel(Owner):
    """A kernel that Plan.prepare has transformed. Its plan must stay open."""

    def __init__(self, plan: Plan, kernel: Array) -> None:
        self._plan, self._kernel = plan, kernel
        self._open()

    def convolve(self, signal: ArrayLike, out: Array | None = None) -> Array:
        """As Plan.convolve."""
        return self._plan._run(library.dealias_convolve, self._open(), signal, (None, None, None), out)

    def correlate(self, signal: ArrayLike, out: Array | None = None) -> Array:
        """As Plan.correlate."""
        return self._plan._run(library.dealias_correlate, self._open(), signal, (None, None, None), out)

    def _make(self) -> Handle:
        plan = self._plan._open()
        return Handle(library.dealias_prepare, plan.value, self._kernel.ctypes.data)


def is_addressable(array: Array) -> bool:
    flags = array.flags
    return flags.aligned and (flags.c_contiguous or all(step >= 0 and step % array.itemsize == 0 for step in array.strides))


def place(array: Array) -> tuple[int, object]:
    """An array's address, and its strides unless it is dense. The buffer protocol is the quicker way to the first."""
    if array.flags.carray:
        buffer: Any = array
        return ctypes.addressof(ctypes.c_char.from_buffer(buffer)), None
    return array.ctypes.data, None if array.flags.c_contiguous else integers([step // array.itemsize for step in array.strides])


def listed(numbers: int | Iterable[int]) -> Shape:
    several: Any = numbers if np.iterable(numbers) else [numbers]
    return tuple(map(operator.index, several))


def named_axes(axes: int | Iterable[int], rank: int) -> Shape:
    """Axes counted from 0, which may have been counted from the end."""
    try:
        named = listed(axes)
    except TypeError:
        raise ValueError(f"axes is {axes!r}, but it should be an integer, or several.") from None
    if not named or any(not -rank <= axis < rank for axis in named) or len({axis % rank for axis in named}) < len(named):
        raise ValueError(f"axes is {axes!r}, but it should name one or more different axes of arrays that have {rank}.")
    return tuple(sorted(axis % rank for axis in named))


def chosen(name: str, value: str, *choices: str) -> int:
    if value not in choices:
        raise ValueError(f"The {name} is {value!r}, but it should be one of {', '.join(map(repr, choices))}.")
    return choices.index(value)
