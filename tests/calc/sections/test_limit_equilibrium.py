import math
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from peatdocs.calc.sections.critical import Critical
from peatdocs.calc.sections.floating_road import Geogrid, Road, Stratum, road_section
from peatdocs.calc.sections.limit_equilibrium import (
    SLICES,
    circle_factors,
    critical_circle,
    critical_slide,
    on_circle,
    on_surface,
)
from peatdocs.calc.sections.model import Circle, Crack, Load, Reinforcement, Soil
from peatdocs.calc.sections.slip import NoSlipError, SliceMethod
from tests.calc.sections import published
from tests.calc.sections.published import clay, level, one_soil
from tests.calc.sections.shapes import BUND, CUT, infinite_slope, transformed, uniform_slope

SEARCHES = ("bishop", "spencer", "slide")
PLANE = ((0, 0), (4, 4))


@cache
def searched(section):
    """The slip that each search finds. They share their work, as they do in a build."""
    critical = Critical(section, None, SLICES)
    bishop, spencer = critical.circle(SliceMethod.BISHOP), critical.circle(SliceMethod.SPENCER)
    return {"bishop": bishop, "spencer": spencer, "slide": critical.surface(spencer)}


def original(search):
    return searched(BUND)[search]


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(("mirror", "move", "scale"), [(True, (41_250.5, 812.25), 27.3), (False, (-3e4, -97.1), 0.13)])
def test_mirroring_moving_and_scaling_change_nothing(search, mirror, move, scale):
    slip = searched(transformed(BUND, mirror=mirror, move=move, scale=scale))[search]
    assert slip.factor == pytest.approx(original(search).factor, rel=1e-3)
    assert slip.rightwards == (original(search).rightwards != mirror)


@pytest.mark.parametrize("soil", [clay(8, 10.5), Soil("peat", 10.5, 4, 25)], ids=["undrained", "drained"])
def test_a_long_uniform_slope_tends_to_the_infinite_slope(soil):
    slips = [critical_slide(uniform_slope(soil, length)) for length in (30, 300, 3000)]
    excess = [slip.factor / infinite_slope(soil) - 1 for slip in slips]
    assert excess[0] > excess[1] > excess[2] > 0
    assert excess[2] < 0.005
    assert all("edge" in slip.doubts for slip in slips)


def test_dry_sand_fails_at_its_face():
    slip = critical_circle(one_soil(((0, 0), (5, 0), (13, 4), (20, 4)), -2, 20, 0, 35))
    assert slip.factor == pytest.approx(2 * math.tan(math.radians(35)), rel=0.01)
    assert "shallow" in slip.doubts


def test_nothing_drives_a_slip_on_level_ground():
    assert critical_circle(one_soil(level(0, 0, 30), -2, 10, 8)) is None


def test_a_plane_behind_a_vertical_cut_gives_coulombs_factor():
    assert on_surface(CUT, PLANE).factor == pytest.approx(4 * 30 / (20 * 4))


def test_water_in_a_crack_pushes_the_wedge():
    slip = on_surface(replace(CUT, crack=Crack(1, water=1)), PLANE)
    weight, thrust = 20 * 3 * (4 + 1) / 2, 9.81 / 2
    assert slip.crack_water.size == pytest.approx(thrust)
    assert slip.factor == pytest.approx(30 * 3 * 2 / (weight + thrust))


@pytest.mark.parametrize(("end", "force"), [(15, 50), (2.5, 0.5 * 2 * 40 * math.tan(math.radians(30))), (1.9, 0)])
def test_a_geogrid_gives_the_lesser_of_its_strength_and_its_pull_out(end, force):
    slip = on_surface(replace(CUT, reinforcement=(Reinforcement(((0, 2), (end, 2)), 50, 30),)), PLANE)
    assert slip.geogrid_forces[0].size == pytest.approx(force)
    assert slip.factor == pytest.approx(30 * 4 * 2 / (160 - force))


def test_a_geogrid_with_no_interface_grips_with_a_share_of_the_soils_strength():
    grid = Reinforcement(((0, 2), (2.5, 2)), 50, interaction=0.5)
    assert on_surface(replace(CUT, reinforcement=(grid,)), PLANE).geogrid_forces[0].size == pytest.approx(0.5 * 30)


def test_a_load_adds_to_the_wedge_beneath_it():
    assert on_surface(replace(CUT, loads=(Load(1, 10, 20),)), PLANE).factor == pytest.approx(240 / (160 + 60))


@pytest.mark.parametrize(
    "solve",
    [
        *(partial(original, search) for search in SEARCHES),
        partial(critical_circle, BUND, "ordinary"),
        partial(on_circle, published.FREDLUND_WEAK, published.FREDLUND_CIRCLE),
        partial(critical_circle, published.LOW, "spencer"),
    ],
)
def test_a_checker_can_recover_the_factor_from_the_slices(solve):
    slip = solve()
    for each in slip.slices:
        length = each.width / math.cos(math.radians(each.base_angle_deg))
        friction = each.effective_normal * math.tan(math.radians(each.friction_angle_deg))
        assert each.strength == pytest.approx(each.cohesion * length + friction)
    resisting, driving = (sum(getattr(each, name) for each in slip.slices) for name in ("resisting", "driving"))
    assert resisting / (driving - slip.restraint) == pytest.approx(slip.factor, rel=1e-4)


def test_no_circle_of_a_dense_grid_is_lower_than_the_search():
    x, y, depth = np.meshgrid(np.linspace(8, 18, 30), np.linspace(0.7, 8, 20), np.linspace(-2.85, -0.5, 25))
    assert original("bishop").factor <= np.nanmin(circle_factors(BUND, x, y, y - depth)) + 1e-3


def test_a_circle_that_cuts_the_ground_four_times_slips_on_the_face():
    slip = on_circle(one_soil(((0, 100), (40, 100), (60, 90), (100, 90)), 0, 20, 3, 19.6), Circle(72.3, 150.35, 61.475))
    assert slip.surface[-1][0] < 60
    assert math.isfinite(slip.factor)


def test_a_circle_in_the_air_is_refused():
    with pytest.raises(NoSlipError):
        on_circle(CUT, Circle(5, 20, 3))


def test_a_geogrid_never_lowers_the_factor_of_a_sliding_block():
    def factor(count):
        road = Road(Stratum(Soil("fill", 20, 0, 38), 0.7), 5, 2, 32.5, 3.5, Geogrid(count, 30, 0.67))
        return critical_slide(road_section(road, Stratum(clay(8, 10.5), 2.5), slope_deg=3), least_depth=0.7).factor

    assert factor(0) < factor(1) < factor(2)


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_behind_a_cracked_face_finds_about_the_best_wedge(search):
    run = np.linspace(1, 8, 500)
    angle, weight = np.arctan2(3, run), 20 * run * (4 + 1) / 2
    wedges = 30 * np.hypot(3, run) / (weight * np.sin(angle) + 9.81 / 2 * np.cos(angle))
    found = searched(replace(CUT, crack=Crack(1, water=1)))[search].factor
    assert 0.9 * wedges.min() < found < 1.01 * wedges.min()
