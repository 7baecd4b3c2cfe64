"""From points to sums: independent replicates of the mean of f over the first n points."""

import threading
from functools import partial

import numpy as np

from ..ground import checks
from ..ground.checks import Array, Seed
from ..ground.integrand import Integrand, check_integrand
from ..ground.laws import inverse_cdf
from ..ground.points import check_points, point_blocks
from .workers import Workers, one_blas_thread, run_tasks

MAX_REPLICATES = 100_000


def replicate_means(
    f: Integrand, sizes: list[int], replicates: int, points: str, rng: Seed, workers: Workers
) -> Array:
    """Return the means, one row a replicate and one column for each of the rising `sizes`."""
    check_integrand(f)
    replicates = checks.whole("replicates", replicates, at_most=MAX_REPLICATES)
    points = check_points(points, f.dim, sizes)
    # A replicate owns its seed, so its bits do not depend on who computes it, or when.
    entropy = checks.generator(rng).integers(2**63, size=2).tolist()
    seeds = [[*entropy, replicate] for replicate in range(replicates)]
    means = np.array(run_tasks(partial(_running_means, f, sizes, points), seeds, workers))
    means.flags.writeable = False
    return means


def _running_means(
    f: Integrand,
    sizes: list[int],
    points: str,
    seed: list[int],
    stop: threading.Event | None = None,
) -> list[float]:
    """One pass over one random sequence, noting the mean as each size goes by."""
    to_variables = inverse_cdf(f.distribution)
    means: list[float] = []
    total, count = 0.0, 0
    with one_blas_thread:
        for u in point_blocks(points, sizes[-1], f.dim, np.random.default_rng(seed)):
            if stop is not None and stop.is_set():
                break
            values = f(to_variables(u))
            del u  # so that the next block takes its place in the cache
            reached = [n for n in sizes[len(means) :] if n <= count + len(values)]
            means += [(total + values[: n - count].sum(axis=0)) / n for n in reached]
            total, count = total + values.sum(axis=0), count + len(values)
    return means
