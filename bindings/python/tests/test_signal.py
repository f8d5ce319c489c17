"""The four functions, beside SciPy's."""

import itertools

import numpy as np
import pytest
import scipy.signal

import dealias

MODES = ["full", "same", "valid"]
DTYPES = ["?", "i1", "u2", "i8", "u8", "f2", "f4", "f8", ">f8", "c8", "c16"]


def values(random, shape, dtype="f8"):
    kind = np.dtype(dtype).kind
    if kind in "biu":
        return random.integers(0, 2 if kind == "b" else 10, shape).astype(dtype)
    return (random.normal(size=shape) + (1j * random.normal(size=shape) if kind == "c" else 0)).astype(dtype)


def assert_as_scipy(name, *arguments, **keywords):
    try:
        expected = getattr(scipy.signal, name)(*arguments, **keywords)
    except ValueError:
        with pytest.raises(ValueError):
            getattr(dealias, name)(*arguments, **keywords)
        return
    actual = getattr(dealias, name)(*arguments, **keywords)
    assert (type(actual), actual.shape, actual.dtype) == (type(expected), expected.shape, expected.dtype.newbyteorder("="))
    floats = [np.finfo(array.dtype).eps for array in map(np.asarray, (expected, *arguments[:2])) if array.dtype.kind in "fc"]
    np.testing.assert_allclose(actual, expected, rtol=0, atol=20 * max(floats, default=0) * np.abs(expected).max(initial=1))


@pytest.mark.parametrize("seed", range(300))
def test_random_shapes_with_axes_of_length_one(seed):
    random = np.random.default_rng(seed)
    rank = 1 + seed % 5
    a, b = (values(random, random.integers(1, 5 if rank > 2 else 9, rank), random.choice(["f8", "c16"])) for _ in range(2))
    for mode in MODES:
        assert_as_scipy("fftconvolve", a, b, mode)
        assert_as_scipy("fftconvolve", a, b, mode, axes=random.permutation(rank)[:max(1, rank - 1)] - rank)
        assert_as_scipy("convolve", a, b, mode, "fft")
        assert_as_scipy("correlate", a, b, mode, "fft")
        assert_as_scipy("correlate", a, b, mode, "direct")


@pytest.mark.parametrize("first, second", itertools.product(DTYPES, repeat=2))
def test_dtypes(first, second):
    random = np.random.default_rng(2)
    a, b = values(random, 40, first), values(random, 7, second)
    for name in ["fftconvolve", "oaconvolve", "convolve", "correlate"]:
        assert_as_scipy(name, a, b)
        assert_as_scipy(name, a[:1], b)


@pytest.mark.parametrize("name", ["fftconvolve", "oaconvolve", "convolve", "correlate"])
def test_scalars_empty_arrays_and_refusals(name):
    for a, b in [(3, 4), (2.5, 1j), ([], []), ([1.0, 2], []), ([], [1.0]), ([1], 2), (1, [2]), ([3], [[2]])]:
        assert_as_scipy(name, a, b)
    assert_as_scipy(name, [1], [2], "chips")
    assert_as_scipy(name, np.ones((2, 3)), np.ones((3, 2)), "valid")
    for dtype in [object, str, np.longdouble]:
        with pytest.raises(TypeError, match="dtype"):
            getattr(dealias, name)(np.ones(4, dtype), np.ones(2, dtype))


@pytest.mark.parametrize("axes", [[], [[1, 2]], [1.0], 2, -3, [0, -2], "0", 0])
def test_bad_axes(axes):
    with pytest.raises(ValueError, match="axes"):
        dealias.fftconvolve(np.ones((2, 2)), np.ones((2, 3)), axes=axes)


@pytest.mark.parametrize("dtype", ["i2", "u4", "i8", "u8"])
def test_integers_are_exact_and_wrap_around(dtype):
    limits = np.iinfo(dtype)
    a, b = np.random.default_rng(3).integers(limits.min, limits.max, (2, 3000), dtype, endpoint=True)
    a[:2] = limits.min, limits.max
    np.testing.assert_array_equal(dealias.convolve(a, b), np.convolve(a, b))


def test_a_nan_spoils_only_the_outputs_that_it_reaches():
    a = np.ones(5000)
    a[100] = np.nan
    np.testing.assert_array_equal(np.flatnonzero(np.isnan(dealias.fftconvolve(a, np.ones(300)))), np.arange(100, 400))
