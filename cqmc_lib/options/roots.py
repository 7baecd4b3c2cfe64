"""Where a sum of exponentials, Σ w_i exp(ℓ_i t), crosses a level.

Each row of `weights` is a separate problem with positive w_i. The rows share the `slopes` ℓ_i.
"""

import numpy as np

from ..ground.checks import Array

NORMAL_REACH = 38.5  # the normal tail beyond this is below the smallest float
MAX_ITERATIONS = 100  # a double root, the slowest case, gains one bit in each


def crossings(weights: Array, slopes: Array, level: float) -> tuple[Array | None, Array]:
    """Return (lower, upper): the sum is below the level between them, and nowhere else.

    Some slope must be positive unless all are 0. If none is negative the sum only rises, and
    `lower` is None for minus infinity. In U_j^+, where the sum is never below the level, the
    interval is empty. A root so far out that it bounds no probability is cut off.
    """
    # The standard construction with j = 1. Sorting out the cases would cost more than its root.
    if len(slopes) == 1 and slopes[0] > 0 and level > 0:
        return None, _term_root(weights[:, 0], slopes[0], level, NORMAL_REACH + slopes[0])
    reach = NORMAL_REACH + np.abs(slopes).max()
    moving = slopes != 0
    remainder = np.full(len(weights), level) if moving.all() else level - weights @ ~moving
    covered = remainder <= 0
    if not moving.any():
        return None, np.where(covered, -reach, reach)  # U_j^+ and U_j^-
    if not moving.all():
        weights, slopes = weights[:, moving], slopes[moving]
    remainder[covered] = 1.0  # any level will do, as these roots are not used
    if slopes.min() > 0:
        return None, np.where(covered, -reach, _only_root(weights, slopes, remainder, reach))
    upper = _last_root(weights, slopes, remainder, reach)
    lower = -_last_root(weights, -slopes, remainder, reach)
    dips = ~covered & (lower < upper)
    return np.where(dips, lower, 0), np.where(dips, upper, 0)


def _term_root(weight: Array, slope: float, level: Array | float, reach: float) -> Array:
    """Where one term alone meets the level."""
    return (np.log(level / weight) / slope).clip(-reach, reach)


def _only_root(weights: Array, slopes: Array, level: Array, reach: float) -> Array:
    """One slope gives a formula. With the mean of several it is above the root, by Jensen."""
    if len(slopes) == 1:
        return _term_root(weights[:, 0], slopes[0], level, reach)
    total = weights @ np.ones_like(slopes)
    start = np.clip(np.log(level / total) * total / (weights @ slopes), -reach, reach)
    return _newton(weights, slopes, level, start, reach)


def _last_root(weights: Array, slopes: Array, level: Array, reach: float) -> Array:
    """No root lies beyond the point where the steepest term alone meets the level."""
    steepest = slopes.argmax()
    start = _term_root(weights[:, steepest], slopes[steepest], level, reach)
    return _newton(weights, slopes, level, start, reach)


def _newton(weights: Array, slopes: Array, level: Array, start: Array, reach: float) -> Array:
    """Newton's method on h = log(sum / level), from above the last root.

    Convexity is the safeguard. The steps go down and never pass the root, so one that
    passes the minimum of h proves that there is no root. Such a row ends at -reach.
    """
    roots, rows, t = np.empty_like(start), np.arange(len(start)), start
    powers = np.column_stack([np.ones_like(slopes), slopes])
    curvature = np.ptp(slopes) ** 2 / 4  # h'' is a variance of the slopes, so at most this
    for _ in range(MAX_ITERATIONS):
        terms = np.multiply.outer(t, slopes)
        np.exp(terms, out=terms)
        terms *= weights
        total, rise = (terms @ powers).T
        h, h_prime = np.maximum(np.log(total / level), 0), rise / total
        rootless = h_prime <= 0
        step = h / np.where(rootless, 1, h_prime)
        t = np.where(rootless & (h > 0), -reach, np.maximum(t - step, -reach))
        roots[rows] = t
        # The error left after a step is about h'' step² / (2 h').
        going = ~rootless & (t > -reach) & (curvature * step**2 > 2e-13 * h_prime)
        if not going.any():
            return roots
        if not going.all():
            rows, t, weights, level = rows[going], t[going], weights[going], level[going]
    raise RuntimeError("Newton's method did not converge.")
