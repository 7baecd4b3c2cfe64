"""The library against itself. Each measure yields (what, value, target or None)."""

import os
import subprocess
import sys
from functools import partial

import numpy as np
from scipy.special import ndtri
from threadpoolctl import threadpool_limits

import cqmc_lib as cq
from cqmc_lib.ground.points import point_blocks

from .problem import D, N, conditioned, estimate, option, rotated
from .timing import peak_megabytes, typical_times


def draw_normals():
    for u in point_blocks("sobol", N, D - 1, np.random.default_rng(0)):
        ndtri(u, out=u)
        del u  # as the library does


def overhead():
    ours, floor = typical_times(estimate(rotated(), replicates=1), draw_normals, rounds=200)
    yield "CQMC+GPCA over its points and ndtri alone", ours / floor, ("at most", 1.4)
    yield "CQMC+GPCA, nanoseconds a point", 1e9 * ours / N, None


def newton():
    forms = [conditioned("pca"), conditioned()]
    two_roots = cq.preintegrate(option().integrand("delta", "pca"), j=2)
    iterated, closed, twice = typical_times(*map(estimate, [*forms, two_roots]))
    yield "Newton (PCA, j = 1) over the closed form", iterated / closed, ("at most", 2.5)
    yield "two roots (PCA, j = 2) over the closed form", twice / closed, None
    x = ndtri(cq.unit_points(1024, D - 1, rng=0))
    iterated, closed = typical_times(*(partial(f, x) for f in forms), rounds=200)
    yield "Newton over the closed form, the points apart", iterated / closed, None


def workers():
    jobs = [estimate(rotated(), replicates=16, workers=count) for count in (1, 2)]
    for name, threads in (("one BLAS thread", 1), ("a BLAS thread for each core", os.cpu_count())):
        with threadpool_limits(threads):
            one, two = typical_times(*jobs, rounds=5)
        yield f"speed of two workers over one, {name}", one / two, ("at least", 1.6)


def memory():
    peak = peak_megabytes(estimate(rotated(), 2**20, replicates=2))
    yield "peak memory at n = 2^20, MB", peak, ("at most", 50)


def scaling():
    # Ten usual estimates take about as long as one large one, so noise hurts both alike.
    usual, wide = rotated(), rotated(d=10 * D)
    jobs = [estimate(usual, N, 10), estimate(usual, 10 * N, 1), estimate(wide, N, 1)]
    times, peaks = typical_times(*jobs, rounds=21), [peak_megabytes(job) for job in jobs]
    # The product with the generating matrix is d² operations a point; the rest is d.
    for k, (name, work) in enumerate([("10 n", 10), ("10 d", 100)], start=1):
        yield f"time at {name} over the usual", 10 * times[k] / times[0], ("at most", work)
        yield f"memory at {name} over the usual", peaks[k] / peaks[0], ("at most", work)


def point_sets():
    names = ["sobol", "iid", "owen", "halton"]
    times = typical_times(*(estimate(rotated(), replicates=1, points=p) for p in names), rounds=3)
    for name, time in zip(names[1:], times[1:]):
        yield f"points={name!r} over 'sobol'", time / times[0], None


def recursion():
    f = rotated()
    exact, sampled = typical_times(partial(option().reference, "delta"), estimate(f, replicates=16))
    yield "16 replicates of CQMC+GPCA over reference", sampled / exact, None
    yield "reference, milliseconds", 1e3 * exact, ("at most", 1000)


def importing():
    def python(code):
        return partial(subprocess.run, [sys.executable, "-c", code], check=True)

    ours, floor = typical_times(python("import cqmc_lib"), python("import scipy.stats"), rounds=5)
    yield "import cqmc_lib over import scipy.stats", ours / floor, None


MEASURES = [overhead, newton, workers, memory, scaling, point_sets, recursion, importing]
