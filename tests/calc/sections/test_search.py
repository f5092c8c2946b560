"""What keeps the search for a critical surface from stopping short of it."""

from dataclasses import replace
from functools import partial
from itertools import chain, repeat

import numpy as np
import pytest

from peatdocs.calc.sections._refine import Refinement
from peatdocs.calc.sections.critical import _confirmed, _race
from peatdocs.calc.sections.floating_road import Geogrid, Road, Stratum, road_section
from peatdocs.calc.sections.limit_equilibrium import critical_circle, critical_slide, on_surface
from peatdocs.calc.sections.model import Layer, Reinforcement, Section, Soil
from tests.calc.sections import independent
from tests.calc.sections.published import clay
from tests.calc.sections.shapes import CUT


@pytest.mark.parametrize("run", [2.3, 3.1, 5.9])
def test_a_geogrid_does_not_hold_a_wedge_that_slides_along_it(run):
    grid = Reinforcement(((-0.2 * run, -0.8), (run, 4)), 50)
    slip = on_surface(replace(CUT, reinforcement=(grid,)), ((0, 0), (run, 4)))
    # Coulomb's wedge: F = 4 cu ÷ (γ H sin 2α).
    assert slip.factor == pytest.approx(4 * 30 / (20 * 4 * np.sin(2 * np.arctan2(4, run))))


def test_a_slip_in_a_roads_fill_is_found_though_the_best_block_is_elsewhere():
    road = Road(Stratum(Soil("fill", 19, 0, 31.79), 0.61), 6.95, 1.5, 25.85, 3.35, Geogrid(1, 39.25, 0.67))
    section = road_section(road, Stratum(clay(12.73, 10.5), 1.45), slope_deg=1.45)
    # Down from 1 m inside the load to just above the geogrid, and up to the top of the fill.
    depths = ((0.674, 0), (1.674, 0.609), (2.2, 0.46), (2.96, 0))
    wedge = [(x, 0.61 - depth - x * np.tan(np.radians(1.45))) for x, depth in depths]
    assert critical_slide(section, least_depth=0.61).factor <= 1.01 * independent.spencer(section, wedge, True)


@pytest.mark.parametrize("cohesion", [20, 40])
def test_spencers_circle_agrees_with_bishops_under_a_bund_of_cohesive_fill(cohesion):
    """The two methods agree on circles (Fredlund and Krahn 1977). A false root here is a quarter lower."""
    bund = Layer(Soil("fill", 20, cohesion, 40), ((0, 0), (3, 1.5), (6, 1.5), (10.9, -0.95)), fill=True)
    section = Section((bund, Layer(clay(8.5, 10), ((-15, 1.31), (23, -2.01)))), base=((-15, -0.69), (23, -4.01)))
    assert critical_circle(section, "spencer").factor == pytest.approx(critical_circle(section).factor, rel=0.025)


def scripted(factors):
    """A refinement whose generations have these factors, and then keep the last."""
    script = chain(factors, repeat(factors[-1]))
    return Refinement(lambda trials: (np.full(len(trials), next(script)), np.zeros(len(trials))), *np.ones((2, 4)))


def test_refinement_keeps_a_lagging_start_only_if_it_is_catching_up():
    leader, gaining, stuck = scripted([1.0]), scripted(np.linspace(1.5, 0.9, 10)), scripted([1.2])
    _race([leader, gaining, stuck], [0.3] * 3)
    assert gaining.lowest == pytest.approx(0.9)
    assert not stuck.settled


@pytest.mark.parametrize(("first", "solved"), [(1.5, 1), (1.9, 2), (np.inf, 2), (np.nan, 2)])
def test_the_runner_up_is_solved_if_the_winner_rises_with_more_slices(first, solved):
    slip = on_surface(CUT, ((0, 0), (4, 4)))
    in_search_and_in_full = ((1.5, first), (1.6, 1.6), (1.7, 1.7))
    found = _confirmed((rough, partial(replace, slip, factor=full)) for rough, full in in_search_and_in_full)
    assert len(found) == solved
