"""The library against QMCPy, whose Asian option is sampled without conditioning."""

import numpy as np
import qmcpy

import cqmc_lib as cq

from .problem import D, N, conditioned, estimate, option, rotated
from .timing import typical_times

REPLICATES = 48


def asian(seed, d=D):
    return qmcpy.FinancialOption(
        qmcpy.DigitalNetB2(d, seed=seed, order="GRAY"),  # its faster order
        option="ASIAN",
        volatility=0.4,
        start_price=100,
        strike_price=100,
        interest_rate=0.01,
        t_final=1,
        decomp_type="PCA",
        asian_mean_quadrature_rule="RIGHT",
    )


def their_price(seed, n=N):
    payoff = asian(seed)
    return payoff.f(payoff.discrete_distrib(n)).mean()


def their_delta(seed):
    """The pathwise delta on QMCPy's paths: it has no Greeks for this option."""
    average = asian(seed).true_measure(N).mean(axis=1)
    return np.exp(-0.01) * np.mean(average / 100 * (average >= 100))


def same_work():
    def our_price(n=N):
        return cq.integrate(option().integrand("price", "pca"), n, 1, rng=0).value

    if abs(their_price(0) - our_price()) > 0.01:
        raise RuntimeError("The two libraries price different options.")
    theirs, ours = typical_times(lambda: their_price(0), our_price, rounds=60)
    yield "QMCPy's time over ours, plain price with PCA", theirs / ours, ("at least", 3)
    theirs, ours = typical_times(lambda: their_price(0, 256), lambda: our_price(256), rounds=30)
    yield "the same at n = 256", theirs / ours, None


def equal_time():
    truth = option().reference("delta")
    their_error = np.mean([abs(their_delta(seed) - truth) for seed in range(REPLICATES)])
    methods = {
        "CQMC with PCA": (conditioned("pca"), ("at least", 200)),
        "CQMC+GPCA": (rotated(), None),
        "CQMC alone": (conditioned(), None),
    }
    for name, (f, target) in methods.items():
        theirs, ours = typical_times(lambda: their_delta(0), estimate(f, replicates=1))
        n = N * 2 ** int(np.floor(np.log2(theirs / ours)))  # the most that fit in their time
        error = cq.error_study(f, truth, [n], REPLICATES, rng=0).mean_error[0]
        what = f"delta in equal time: QMCPy's error over that of {name} (n = 2^{np.log2(n):.0f})"
        yield what, their_error / error, target


MEASURES = [same_work, equal_time]
