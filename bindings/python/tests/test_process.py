"""Threads, signals and forks."""

import gc
import multiprocessing
import os
import signal
import sys
import threading

import numpy as np
import pytest

import dealias

ONES = np.ones((600, 600))
PREPARED = dealias.Plan(ONES.shape, ONES.shape).prepare(ONES)


def work(depth):
    """Uses the parent's plan, workers and cache, and plans enough to collect garbage."""
    for length in range(2, 200):
        assert dealias.fftconvolve(ONES[0, :length], ONES[0]).max() == pytest.approx(length)
    gc.collect()
    if depth > 0:
        child = os.fork()
        if child == 0:
            try:
                os._exit(work(depth - 1) != 720_000)
            finally:
                os._exit(1)
        assert os.waitpid(child, 0)[1] == 0
    return round(PREPARED.convolve(ONES).max() + dealias.fftconvolve(ONES, ONES).max())


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_children_work_while_the_parent_does(start):
    done = threading.Event()
    busy = threading.Thread(target=lambda: [PREPARED.convolve(ONES) for _ in iter(done.is_set, True)])
    busy.start()
    try:
        with multiprocessing.get_context(start).Pool(2) as pool:
            assert pool.map_async(work, [0, 2]).get(timeout=120) == [720_000] * 2
    finally:
        done.set()
        busy.join()


def test_the_gil_is_released_and_ctrl_c_arrives():
    # With no switch by the clock, the other thread can run only inside a call that lets go of the GIL.
    plan, ready = dealias.Plan(ONES.shape, ONES.shape), threading.Event()
    other = threading.Thread(target=lambda: ready.wait() and os.kill(os.getpid(), signal.SIGINT))
    out, interval = np.empty(plan.output_shape), sys.getswitchinterval()
    sys.setswitchinterval(1000)
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:  # As in a shell's background job.
        signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        other.start()
        with pytest.raises(KeyboardInterrupt):
            ready.set()
            for _ in range(1000):
                plan.convolve(ONES, ONES, out)
    finally:
        sys.setswitchinterval(interval)
        other.join()
