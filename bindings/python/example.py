"""Smooths a picture in one call, and then many with a plan."""

import numpy as np

import dealias

pictures = np.random.default_rng(1).random((4, 480, 640))
blur = np.full((9, 9), 1 / 81)
first = dealias.fftconvolve(pictures[0], blur, mode="same")

with dealias.Plan((480, 640), blur.shape, mode="same", boundary="mirror") as plan:
    prepared = plan.prepare(blur)
    for picture in pictures:
        prepared.convolve(picture, out=picture)

print(f"{first[240, 320]:.6f} {pictures[0, 240, 320]:.6f}")
