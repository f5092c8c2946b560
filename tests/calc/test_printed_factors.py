import numpy as np
import pytest

from peatdocs.calc.printed_factors import (
    DesignCase,
    Printed,
    RoundedRange,
    least_input,
    reconcile,
    roundest_input,
    span,
)


def textbook(loading, depth, slope_deg):
    c, angle, weight, q, water_weight, level = loading
    slope, stress = np.radians(slope_deg), weight * depth + q
    effective = np.maximum(stress - water_weight * level * depth, 0) * np.cos(slope) ** 2
    return (c + effective * np.tan(np.radians(angle))) / (stress * np.sin(slope) * np.cos(slope))


def four_cases(rng, count, weights=(9.9, 19)):
    cu, c, angle, weight, q, level = (
        rng.uniform(*limits, count) for limits in ((3, 30), (0, 8), (5, 35), weights, (0.5, 20), (0.8, 1))
    )
    zero = np.zeros(count)
    return [
        DesignCase(*soil, weight, load, zero + 9.81, level) for soil in ((cu, zero), (c, angle)) for load in (zero, q)
    ]


def lowest(loadings, depth, slope):
    return np.min([textbook(loading, depth, slope) for loading in loadings], axis=0)


@pytest.mark.parametrize("weights", [(9.9, 19), (6, 9.5)], ids=["heavy", "buoyant"])
@pytest.mark.parametrize("combinations", [1, 2])
@pytest.mark.parametrize("step", [0.01, 0.0001])
def test_factors_from_a_depth_and_slope_that_were_then_rounded_are_reconciled(weights, combinations, step):
    rng, count = np.random.default_rng(5), 400
    depth, slope = rng.uniform(0.06, 5, count), np.exp(rng.uniform(np.log(0.05), np.log(60), count))
    cases = [
        [case, case._replace(cohesion=case.cohesion / 1.1, unit_weight=case.unit_weight * 0.9)][:combinations]
        for case in four_cases(rng, count, weights)
    ]
    printed = [Printed(span(np.round(lowest(case, depth, slope) / step) * step, step), case) for case in cases]
    found_depth, found_slope = reconcile(span(depth.round(1), 0.1), span(slope.round(), 1), printed)
    assert np.all(np.abs(found_depth - depth.round(1)) <= 0.05 + 1e-9)
    assert np.all(np.abs(found_slope - slope.round()) <= 0.5 + 1e-9)
    for case in cases:
        assert np.all(np.abs(lowest(case, found_depth, found_slope) - lowest(case, depth, slope)) <= 1.01 * step)


def test_whatever_a_fine_grid_finds_is_found_and_nothing_false_is():
    rng, count = np.random.default_rng(8), 150
    depth, slope = rng.uniform(0.5, 3, count).round(1), rng.uniform(4, 20, count).round()
    cases = four_cases(rng, count)
    values = [(textbook(case, depth, slope) + rng.normal(0, 0.007, count)).round(2) for case in cases]
    printed = [Printed(span(value, 0.01), [case]) for value, case in zip(values, cases, strict=True)]
    found = reconcile(span(depth, 0.1), span(slope, 1), printed)
    offsets = np.linspace(-0.5, 0.5, 101)
    grid = depth + 0.1 * offsets[:, None, None], slope + offsets[None, :, None]

    def error(place):
        return np.max([np.abs(textbook(case, *place) - value) for value, case in zip(values, cases, strict=True)], 0)

    solved, sampled = ~np.isnan(found[0]), (error(grid) <= 0.005).any(axis=(0, 1))
    assert 20 < sampled.sum() < 130
    assert solved[sampled].all()
    assert (error(found)[solved] <= 0.005 + 1e-7).all()


def test_factors_that_rounding_explains_one_at_a_time_may_still_be_wrong_together():
    # At 1 m the second factor is half the first whatever the slope, and a depth within 5 mm cannot change that.
    one = np.ones(1)
    bare, loaded = (DesignCase(8 * one, 0 * one, 10 * one, q * one, 10 * one, one) for q in (0, 10))
    printed = [
        Printed(span(textbook(case, 1, slope).round(2), 0.01), [case]) for case, slope in ((bare, 3.6), (loaded, 4.4))
    ]
    box = span(one, 0.01), span(4 * one, 1)
    assert all(np.isfinite(reconcile(*box, [factor])[0]) for factor in printed)
    assert np.isnan(reconcile(*box, printed)[0])


def test_the_roundest_value_that_works_is_chosen():
    # The first row needs x in 14.85 to 15.15, the second 12.27 to 12.36, and the third more than is allowed.
    printed = RoundedRange(np.array([[4.95, 4.09, 50]]), np.array([[5.05, 4.12, 51]]))
    factors, most = (lambda x: x[None] / 3), np.full(3, 100.0)
    value, figures = roundest_input(factors, printed, least_input(factors, printed, np.zeros(3), most), most)
    np.testing.assert_array_equal(value, [15, 12.3, np.nan])
    np.testing.assert_array_equal(figures, [2, 3, np.nan])
