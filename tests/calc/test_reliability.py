import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from peatdocs.calc import infinite_slope, reliability
from peatdocs.calc.reliability import Lognormal, UncertainSoil

SLOPES = np.array([4.0, 9.0, 14.0, 30.0])
DRAINED = UncertainSoil(
    Lognormal(4), Lognormal(25), Lognormal(11), Lognormal(np.full(4, 2.0)), surcharge=10, uplift_per_m=9.81
)
UNDRAINED = replace(DRAINED, cohesion=Lognormal(8), friction_angle_deg=Lognormal(0))
COVS = {"cohesion": 0.4, "friction_angle_deg": 0.2, "unit_weight": 0.15, "depth": 0.3}


def varying(layer, *names):
    return replace(layer, **{name: replace(getattr(layer, name), cov=COVS[name]) for name in names})


def counted(layer, count=60_000):
    """The share that fail, of samples that SciPy draws and the plain formula judges."""
    rng, drawn = np.random.default_rng(5), {}
    for name in COVS:
        mean, cov = np.ravel(getattr(layer, name).mean)[0], getattr(layer, name).cov
        shape = math.sqrt(math.log(1 + cov**2))
        drawn[name] = stats.lognorm(shape, scale=mean * math.exp(-(shape**2) / 2)).rvs((count, 1), rng) if cov else mean
    factors = infinite_slope.drained(**drawn, slope_deg=SLOPES, surcharge=layer.surcharge)
    return (factors < 1).mean(axis=0)


@pytest.mark.parametrize(("cov", "percent"), [(0.1, 0.49), (0.3, 22.75)])
def test_a_mean_factor_of_1_3_fails_as_often_as_the_closed_form_says(cov, percent):
    # On 15°, 2 m at 10 kN/m³ puts 5 kPa on the base.
    layer = UncertainSoil(Lognormal(6.5, cov), Lognormal(0), Lognormal(10), Lognormal(np.array([2.0])))
    assert 100 * reliability.probability(reliability.exact_index(layer, np.array([15.0]))) == pytest.approx(
        percent, abs=0.005
    )


@pytest.mark.parametrize(
    "layer",
    [
        *(varying(DRAINED, name) for name in COVS),
        *(varying(replace(DRAINED, surcharge=0, unit_weight=Lognormal(10)), name) for name in COVS),
        varying(UNDRAINED, "cohesion"),
        varying(UNDRAINED, "unit_weight", "depth"),
        varying(replace(UNDRAINED, surcharge=0), "cohesion", "unit_weight", "depth"),
    ],
)
def test_each_closed_form_agrees_with_a_plain_count(layer):
    assert reliability.probability(reliability.exact_index(layer, SLOPES)) == pytest.approx(counted(layer), abs=0.007)


@pytest.mark.parametrize("layer", [varying(DRAINED, *COVS), varying(UNDRAINED, "cohesion", "unit_weight", "depth")])
def test_sampling_agrees_with_a_plain_count_where_there_is_no_closed_form(layer):
    assert reliability.exact_index(layer, SLOPES) is None
    share = reliability.failures(layer, SLOPES, depth_step=0.01) / reliability.SAMPLES
    assert share == pytest.approx(counted(layer), abs=0.008)


def test_sampling_is_within_its_stated_error_of_the_exact_answer():
    layer = varying(UNDRAINED, "cohesion")
    exact = reliability.probability(reliability.exact_index(layer, SLOPES))
    share = reliability.failures(layer, SLOPES, depth_step=0.01) / reliability.SAMPLES
    assert (np.abs(share - exact) < 3 * reliability.sampling_error(exact)).all()
    assert reliability.sampling_error(0.5) == pytest.approx(0.5 / math.sqrt(100_000))


def test_a_depth_between_two_steps_is_sampled_at_the_deeper():
    layer = varying(DRAINED, "cohesion", "friction_angle_deg")
    between = replace(layer, depth=Lognormal(np.full(4, 1.96)))
    assert (
        reliability.failures(between, SLOPES, depth_step=0.05) == reliability.failures(layer, SLOPES, depth_step=0.05)
    ).all()
