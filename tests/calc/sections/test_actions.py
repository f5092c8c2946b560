"""Variable loads, standing water, a layer's own head, anchors and earthquakes."""

import math
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
import pytest

from peatdocs.calc.eurocode7 import PartialFactors
from peatdocs.calc.sections.design import design_section
from peatdocs.calc.sections.finite_elements import strength_reduction
from peatdocs.calc.sections.limit_equilibrium import critical_circle, critical_slide, on_circle, on_surface
from peatdocs.calc.sections.model import Circle, Crack, Layer, Load, Reinforcement, Section, Soil
from peatdocs.calc.sections.planar import least_uplift, weakest_planes
from peatdocs.calc.sections.profile import Profile
from peatdocs.calc.sections.water import Pool, drawn_down, pools
from tests.calc.sections import published
from tests.calc.sections.published import clay, level, one_soil
from tests.calc.sections.shapes import CUT, infinite_slope, transformed, uniform_slope

PLANE = ((0, 0), (4, 4))
BANK = one_soil(((0, 0), (12, 0), (20, 4), (34, 4)), -3, 19, 6, 22)
LOADS = (Load(5, 12, 25), Load(12.2, 14, 8), Load(20, 24, 20), Load(17, 19, 15))
COARSE = partial(strength_reduction, element_size=1.3)
BOTH_HANDS = pytest.mark.parametrize("mirror", [False, True], ids=["as drawn", "mirrored"])


def wedge(section, mirror):
    return on_surface(transformed(section, mirror=mirror), ((-4, 4), (0, 0)) if mirror else PLANE)


def every_arrangement(section):
    for size in range(len(section.loads) + 1):
        for on in combinations(range(len(section.loads)), size):
            yield on, replace(section, loads=tuple(replace(section.loads[index], permanent=True) for index in on))


@pytest.mark.parametrize("method", ["ordinary", "bishop", "spencer"])
def test_a_given_circle_takes_the_worst_of_every_arrangement_of_loads(method):
    section, circle = replace(BANK, loads=LOADS), Circle(14, 8, 10)
    factors = {on: on_circle(each, circle, method).factor for on, each in every_arrangement(section)}
    slip = on_circle(section, circle, method)
    assert slip.loads_on == min(factors, key=factors.get) == (2, 3)
    assert slip.factor == pytest.approx(min(factors.values()), rel=1e-3)


def test_a_search_takes_the_worst_of_every_arrangement_of_loads():
    section = replace(BANK, loads=LOADS[:3])
    mirrored = transformed(section, mirror=True)
    worst = min(critical_circle(each).factor for _, each in every_arrangement(section))
    assert [critical_circle(each).factor for each in (section, mirrored)] == pytest.approx([worst] * 2, rel=0.005)
    assert critical_slide(mirrored).loads_on == (2,)


@pytest.mark.parametrize("loads", [LOADS[1:3], LOADS], ids=["two", "more than are all tried"])
def test_finite_elements_take_the_loads_that_harm_and_leave_those_that_help(loads):
    solve = partial(COARSE, dilation=True)
    found = solve(replace(BANK, loads=loads))
    harmful = tuple(replace(load, permanent=True) for load in loads if load.start >= 17)
    assert [loads[index].start for index in found.governing.loads_on] == [load.start for load in harmful]
    assert found.factor == pytest.approx(solve(replace(BANK, loads=harmful)).factor, rel=0.01)


def test_a_load_props_up_a_drained_slope_only_if_it_is_permanent():
    peat = Soil("peat", 10.5, 4, 25)
    variable = replace(uniform_slope(peat, 60, slope_deg=10), loads=(Load(0, 60, 10),))
    permanent = replace(variable, loads=(Load(0, 60, 10, permanent=True),))
    bare = critical_slide(replace(variable, loads=())).factor
    assert critical_slide(variable).factor == pytest.approx(bare, rel=0.005)
    assert critical_slide(permanent).factor > 1.1 * bare
    assert COARSE(variable, dilation=True).factor == pytest.approx(bare, rel=0.06)


def test_eurocode_7_factors_each_load_by_its_kind():
    section = replace(CUT, loads=(Load(0, 2, 10), Load(2, 4, 10, permanent=True)))
    factors = PartialFactors(permanent=1.35, surcharge=1.5)
    assert on_surface(design_section(section, factors), PLANE).factor == pytest.approx(240 / (1.35 * 180 + 1.5 * 20))


@BOTH_HANDS
@pytest.mark.parametrize(("water", "helps"), [(2, 9.81 * 2**2 / 2), (4, 9.81 * 8), (9, 9.81 * 8)])
def test_water_against_a_face_holds_the_wedge(mirror, water, helps):
    slip = wedge(replace(CUT, water_table=level(water, -10, 20)), mirror)
    assert slip.factor == pytest.approx(240 / (160 - helps), rel=1e-4)


def test_a_crack_under_water_is_full_whatever_the_section_says():
    slip = on_surface(replace(CUT, water_table=level(7, -10, 20), crack=Crack(1)), PLANE)
    assert slip.factor == pytest.approx(30 * 3 * 2 / ((20 - 9.81) * 7.5), rel=1e-4)


@pytest.mark.parametrize(("solve", "within"), [(critical_circle, 0.005), (partial(COARSE, dilation=True), 0.01)])
def test_a_slope_under_water_has_the_factor_of_its_buoyant_weight(solve, within):
    buoyant = one_soil(BANK.layers[0].top, -3, 19 - 9.81, 6, 22)
    assert solve(replace(BANK, water_table=level(9, 0, 34))).factor == pytest.approx(solve(buoyant).factor, rel=within)


def test_rapid_drawdown_leaves_the_water_in_the_soil():
    section = replace(BANK, water_table=level(2, 0, 34))
    assert pools(Profile(section)) == [Pool(*map(partial(pytest.approx, abs=1e-6), (0, 16, 2, 2)), at_rest=True)]
    drained = drawn_down(section)
    assert np.array(drained.water_table) == pytest.approx(np.array([(0, 0), (12, 0), (16, 2), (34, 2)]), abs=1e-6)
    assert not pools(Profile(drained))


def test_water_that_only_a_bund_holds_is_not_on_the_ground_before_it():
    bund = Layer(Soil("fill", 19, 8, 28), ((8, 0), (14, 3), (18, 3), (24, 0)), fill=True)
    water = ((0, 2.5), (13, 2.5), (24, 0), (32, 0))
    section = Section((bund, Layer(clay(25, 17), level(0, 0, 32))), level(-2, 0, 32), water_table=water)
    assert COARSE(section, dilation=True, margin=math.inf).stages[0].at_ceiling


@BOTH_HANDS
def test_an_artesian_head_lets_peat_slide_on_the_soil_beneath(mirror):
    fall, till = math.tan(math.radians(5)), Soil("till", 20, 0, 30)
    ground, under, base, head = (((0, up), (600, up + 600 * fall)) for up in (0, -2, -6, -0.1))
    section = Section((Layer(clay(12, 11), ground), Layer(till, under, water_table=head)), base)
    section, slope = transformed(section, mirror=mirror), math.radians(5)
    exact = (22 * math.cos(slope) ** 2 - 9.81 * 1.9) * math.tan(math.radians(30)) / (11 * math.sin(2 * slope))
    plane = weakest_planes(section)[0]
    assert (plane.layer, plane.at_top, plane.infinite) == (1, True, pytest.approx(exact, rel=0.002))
    assert exact < critical_slide(section).factor < 1.1 * exact
    assert least_uplift(section).factor == pytest.approx(22 / (9.81 * 1.9), rel=0.002)


def test_a_layers_own_head_has_no_weight():
    section = replace(BANK, layers=(replace(BANK.layers[0], water_table=level(1, 0, 34)),))
    slip = on_circle(section, Circle(14, 8, 10))
    assert not any(each.load for each in slip.slices) and not slip.water_thrust
    assert slip.factor < on_circle(replace(BANK, water_table=level(1, 0, 34)), Circle(14, 8, 10)).factor


@BOTH_HANDS
@pytest.mark.parametrize(
    ("anchored", "force"), [((False, False), 10), ((True, False), 10), ((False, True), 40), ((True, True), 50)]
)
def test_an_anchored_end_cannot_pull_out(mirror, anchored, force):
    grid = Reinforcement(((0, 2), (2.5, 2)), 50, interface_friction_deg=0, adhesion=10, anchored=anchored)
    assert wedge(replace(CUT, reinforcement=(grid,)), mirror).factor == pytest.approx(240 / (160 - force))


@BOTH_HANDS
def test_a_facing_holds_only_the_face_that_has_it(mirror):
    wall = transformed(published.REINFORCED, mirror=mirror)
    assert critical_circle(wall).factor == pytest.approx(1.61, abs=0.02)
    back = replace(published.REINFORCED.layers[0], top=((0, 0), (9.144, 7.3152), (16, 7.3152), (22.86, 1.3152)))
    bare = critical_circle(transformed(replace(published.REINFORCED, layers=(back,)), mirror=mirror))
    assert bare.factor == pytest.approx(math.tan(math.radians(37)) * 6.86 / 6, rel=0.02)


@BOTH_HANDS
def test_an_earthquake_pushes_the_wedge_out(mirror):
    slip = wedge(replace(CUT, seismic=0.2), mirror)
    assert (slip.factor, slip.seismic_force) == pytest.approx((240 / (160 * 1.2), 32))


def test_an_earthquake_has_the_same_effect_on_finite_elements():
    section = transformed(replace(BANK, seismic=0.15), mirror=True)
    assert strength_reduction(section, element_size=0.7, dilation=True).factor == pytest.approx(
        critical_circle(section, "spencer").factor, rel=0.03
    )


def test_soil_without_dilation_gives_davis_strength_on_a_long_slope():
    soil = Soil("peat", 14, 4, 25)
    associated, found = (
        strength_reduction(uniform_slope(soil, 150, slope_deg=10), element_size=1, dilation=each).factor
        for each in (True, False)
    )
    assert associated == pytest.approx(infinite_slope(soil, slope_deg=10), rel=0.1)
    assert found == pytest.approx(math.sqrt(associated**2 - math.tan(math.radians(25)) ** 2), rel=0.02)
