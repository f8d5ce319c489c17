"""The C library, as dealias.h declares it. ctypes releases the GIL for each call."""

from __future__ import annotations

import ctypes
import os
from ctypes import c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Sequence

library = ctypes.CDLL(str(Path(__file__).parent / "lib/libdealias.so"))
library.dealias_last_error.restype = c_char_p
library.dealias_destroy.argtypes = [c_void_p]
library.dealias_output_shape.argtypes = [c_void_p] * 2
library.dealias_recipe.argtypes = [c_void_p, c_char_p, c_size_t]
library.dealias_plan.argtypes = [c_int, c_int] + [c_void_p] * 4
library.dealias_prepare.argtypes = [c_void_p] * 3
library.dealias_convolve.argtypes = library.dealias_correlate.argtypes = [c_void_p] * 7


class Options(ctypes.Structure):
    _fields_ = [
        *[(name, c_int32) for name in ("mode", "boundary", "method", "scaling", "max_threads", "shared")],
        ("axes", c_uint64),
        ("max_relative_error", c_double),
        ("max_workspace_bytes", c_int64),
        ("reserved", c_int64 * 8),
    ]


def check(status: int) -> None:
    if status:
        kind = {1: ValueError, 2: ValueError, 3: MemoryError}.get(status, RuntimeError)
        raise kind(library.dealias_last_error().decode(errors="replace"))


def integers(values: Sequence[int]) -> ctypes.Array[c_int64]:
    if any(abs(value) >= 2**63 for value in values):
        raise ValueError(f"The lengths {tuple(values)} are too large for an array.")
    return (c_int64 * len(values))(*values)


class Handle:
    """Owns a plan or a prepared kernel. A forked child's library knows none of its parent's, so there the holder makes another."""

    process = object()

    def __init__(self, make: Any, *arguments: object) -> None:
        self.value = c_void_p()
        self.maker = Handle.process
        self._destroy = library.dealias_destroy
        check(make(*arguments, ctypes.byref(self.value)))

    def __del__(self) -> None:
        if self.value and self.maker is self.process:
            self._destroy(self.value)


os.register_at_fork(after_in_child=lambda: setattr(Handle, "process", object()))
