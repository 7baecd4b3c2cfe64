"""Laws that hold for every contract."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cqmc_lib as cq
from cqmc_lib.options.payoff import STACK_ROWS
from tests.library.contracts import CONSTRUCTIONS, assert_agrees

quick = settings(max_examples=40, derandomize=True, deadline=None, database=None)


@st.composite
def contracts(draw):
    maturity, spot = draw(st.floats(0.1, 3)), 10 ** draw(st.floats(-2, 4))
    weeks = draw(st.sets(st.integers(1, 52), min_size=1, max_size=6)) | draw(st.sets(st.just(0)))
    return cq.AsianOption(
        spot=spot,
        strike=spot * draw(st.floats(0.6, 1.6)),
        rate=draw(st.floats(-0.05, 0.15)),
        dividend=draw(st.floats(0, 0.1)),
        volatility=draw(st.floats(0.05, 0.8)),
        maturity=maturity,
        times=[maturity * week / 52 for week in sorted(weeks)],
        put=draw(st.booleans()),
    )


@quick
@given(contracts())
def test_put_call_parity(c):
    call, put = replace(c, put=False), replace(c, put=True)
    discount = np.exp(-c.rate * c.maturity)
    forward = c.spot * np.exp((c.rate - c.dividend) * np.array(c.times)).mean()
    difference = call.reference("price") - put.reference("price")
    assert difference == pytest.approx(discount * (forward - c.strike), abs=1e-11 * c.spot)
    assert call.reference("binary") + put.reference("binary") == pytest.approx(discount)
    assert call.reference("vega") == pytest.approx(put.reference("vega"), abs=1e-10 * c.spot)


@quick
@given(contracts(), st.sampled_from(CONSTRUCTIONS), st.data())
def test_conditional_binaries_sum_to_the_discount(c, construction, data):
    call, put = (replace(c, put=put).integrand("binary", construction) for put in (False, True))
    j = data.draw(st.integers(1, call.dim))
    y = 2 * np.random.default_rng(0).normal(size=(100, call.dim - 1))
    total = cq.preintegrate(call, j)(y) + cq.preintegrate(put, j)(y)
    assert total == pytest.approx(np.exp(-c.rate * c.maturity), rel=1e-12)


@quick
@given(contracts(), st.floats(1e-3, 1e3))
def test_price_scales_with_spot_and_strike(c, factor):
    scaled = replace(c, spot=factor * c.spot, strike=factor * c.strike)
    expected = pytest.approx(c.reference("price"), rel=1e-9, abs=1e-14 * c.spot)
    assert scaled.reference("price") / factor == expected


@quick
@given(contracts(), st.floats(1.001, 2))
def test_a_call_falls_and_a_put_rises_with_the_strike(c, factor):
    change = replace(c, strike=factor * c.strike).reference("price") - c.reference("price")
    assert (change if c.put else -change) >= 0


@quick
@given(contracts(), st.sampled_from(cq.QUANTITIES), st.sampled_from(["bridge", "pca"]))
def test_estimates_agree_with_the_reference(c, quantity, construction):
    smooth = cq.preintegrate(c.integrand(quantity, construction), 1)
    unit = c.spot ** {"delta": 0, "binary": 0, "gamma": -1}.get(quantity, 1)
    # The floor is for tails that no point reaches, of which the spread cannot know.
    assert_agrees(cq.integrate(smooth, 2**10, 32, rng=0), c.reference(quantity), 1e-7 * unit)


@quick
@given(contracts(), st.sampled_from(["delta", "vega"]), st.sampled_from(CONSTRUCTIONS))
def test_a_value_does_not_depend_on_the_rows_beside_it(option, quantity, construction):
    f = option.integrand(quantity, construction)
    for h in (f, cq.preintegrate(f, j=1)):
        x = np.random.default_rng(0).normal(size=(2 * STACK_ROWS + 1, h.dim))
        unstacked = h(x)[:-1]
        for rows in (x[:-1], np.asfortranarray(x[:-1])):
            assert h(rows) == pytest.approx(unstacked, rel=1e-9, abs=1e-11 * abs(unstacked).max())
