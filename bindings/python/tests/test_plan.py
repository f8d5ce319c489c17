import pickle
import tracemalloc

import numpy as np
import pytest
import scipy.ndimage
import scipy.signal

import dealias

RANDOM = np.random.default_rng(1)
VIEWS = {
    "every other": lambda a: a[:80:2, :120:2],
    "transposed": lambda a: a[:60, :40].T,
    "reversed": lambda a: a[39::-1, 59::-1],
    "one channel": lambda a: a.reshape(-1)[:7200].reshape(40, 60, 3)[..., 1],
    "packed": lambda a: np.frombuffer(bytearray(1) + a[:40, :60].tobytes(), a.dtype, offset=1).reshape(40, 60),
    "repeated": lambda a: np.broadcast_to(a[0, :60], (40, 60)),
    "sliding": lambda a: np.lib.stride_tricks.sliding_window_view(a[0, :99], 60),
}


@pytest.mark.parametrize("dtype", ["f8", "f4", "c16", "c8"])
@pytest.mark.parametrize("view", VIEWS)
def test_any_layout(view, dtype):
    a, b, out = (VIEWS[view](RANDOM.random((120, 120)).astype(dtype)) for _ in range(3))
    expected = scipy.signal.correlate(a, b, "same")
    with dealias.Plan(a.shape, b.shape, dtype, "same") as plan:
        out = out if out.flags.writeable else None
        np.testing.assert_allclose(plan.correlate(a, b, out), expected, rtol=200 * np.finfo(dtype).eps)
        np.testing.assert_allclose(plan.prepare(b).correlate(a, out), expected, rtol=200 * np.finfo(dtype).eps)


def test_strided_arrays_are_not_copied():
    picture = RANDOM.random((500, 500, 3))
    plan = dealias.Plan((500, 500), (3, 3), mode="same")
    tracemalloc.start()
    plan.convolve(picture[..., 0].T, np.ones((3, 3)), out=picture[..., 1])
    assert tracemalloc.get_traced_memory()[1] < 100_000
    tracemalloc.stop()
    assert picture[7, 9, 1] == pytest.approx(picture[8:11, 6:9, 0].sum())


@pytest.mark.parametrize("boundary, theirs", [("edge", "nearest"), ("symmetric", "reflect"), ("mirror", "mirror"), ("periodic", "wrap")])
def test_boundaries_along_an_axis(boundary, theirs):
    a, b = RANDOM.random((30, 4)), RANDOM.random((7, 1))
    plan = dealias.Plan(a.shape, b.shape, mode="same", axes=-2, boundary=boundary, max_threads=1)
    np.testing.assert_allclose(plan.convolve(a, b), scipy.ndimage.convolve(a, b, mode=theirs), rtol=1e-14)


def test_other_modes():
    np.testing.assert_allclose(dealias.Plan(3, 2, mode="truncated").convolve([1, 2, 3], [1, 1]), [1, 3, 5])
    np.testing.assert_allclose(dealias.Plan(3, 2, mode="circular").convolve([1, 2, 3], [1, 1]), [4, 3, 5])
    assert dealias.Plan(900, 900, method="direct").recipe.startswith("direct")


def test_a_relative_error_is_kept():
    a = 0.7 ** np.arange(900.0)
    np.testing.assert_allclose(dealias.Plan(900, 900, max_relative_error=1e-9).convolve(a, a), np.convolve(a, a), rtol=1e-9)


def test_a_prepared_kernel_can_be_pickled():
    prepared = pickle.loads(pickle.dumps(dealias.Plan(3, 2).prepare([1, 1])))
    np.testing.assert_allclose(prepared.convolve([1, 2, 3]), [1, 3, 5, 3])


def test_refusals_name_their_cause():
    plan, a = dealias.Plan(4, 2, mode="same"), np.arange(8.0)
    prepared = plan.prepare([1, 1])
    for cause, call in {
        "at least 1": lambda: dealias.Plan(0, 2),
        "at most": lambda: dealias.Plan(2**40, 2),
        "too large": lambda: dealias.Plan(2**64 + 4, 2),
        "as many axes": lambda: dealias.Plan((4, 4), 2),
        "boundary is 'wrap'": lambda: dealias.Plan(4, 2, boundary="wrap"),
        "max_threads": lambda: dealias.Plan(4, 2, max_threads=0),
        "signal has the shape": lambda: plan.convolve(a, [1, 1]),
        "out should be": lambda: plan.convolve(a[:4], [1, 1], np.empty(4, "f4")),
        "overlaps": lambda: plan.convolve(a[:4], [1, 1], a[1:5]),
        "has been closed": lambda: plan.close() or plan.convolve(a[:4], [1, 1]),
        "disposed": lambda: prepared.convolve(a[:4]),
    }.items():
        with pytest.raises(ValueError, match=cause):
            call()
    with pytest.raises(TypeError, match="complex128"):
        dealias.Plan(1, 1).convolve([1j], [1])
    np.testing.assert_array_equal(a, np.arange(8))
