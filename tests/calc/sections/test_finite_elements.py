import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import sparse

from peatdocs.calc.sections import _reduction
from peatdocs.calc.sections._assembly import MeshElements, Structure
from peatdocs.calc.sections._frame import frames
from peatdocs.calc.sections._plasticity import Envelope, PointSoils, Return
from peatdocs.calc.sections.bund import Bund, Retained, bund_section
from peatdocs.calc.sections.finite_elements import strength_reduction
from peatdocs.calc.sections.floating_road import Geogrid, Road, Stratum, road_section
from peatdocs.calc.sections.limit_equilibrium import critical_circle, critical_slide
from peatdocs.calc.sections.mesh import triangulate
from peatdocs.calc.sections.model import Layer, Section, Soil
from peatdocs.calc.sections.slip import NoSlipError
from tests.calc.sections import published
from tests.calc.sections.published import clay, level, one_soil
from tests.calc.sections.shapes import BUND, CUT, infinite_slope, transformed, uniform_slope


@cache
def bund():
    return strength_reduction(BUND, element_size=0.7, margin=math.inf)


def test_the_tangent_is_the_derivative_of_the_return():
    random, count, step = np.random.default_rng(0), 300, 1e-7
    friction = random.choice([0, 0.3, 0.8], count)
    material = PointSoils(*random.uniform(1, 3, (3, count)), friction, np.ones(count))
    trial = random.normal(0, 3, (3, count))
    here = Return(Envelope(material, 1.4), trial)
    tangent, by_factor = here.linearised()
    for component in range(3):
        strained = trial + step * material.moduli * np.eye(3)[component][:, None]
        change = Return(Envelope(material, 1.4), strained).stress - here.stress
        assert change / step == pytest.approx(tangent[:, component], abs=1e-4)
    weakened = Return(Envelope(material, 1.4 * math.exp(step)), trial).stress
    assert (weakened - here.stress) / step == pytest.approx(by_factor, abs=1e-4)


def test_undrained_soil_does_not_lock_even_on_a_coarse_mesh():
    collapse = strength_reduction(published.PRANDTL, element_size=1.0)
    assert 0.98 <= collapse.factor <= 1.05
    assert collapse.stages[0].stood and collapse.stages[0].factor > collapse.factor


def test_griffiths_and_lanes_slope_fails_through_its_toe():
    collapse = strength_reduction(published.GRIFFITHS_2)
    assert 1.35 <= collapse.factor <= 1.40
    moving = np.array(collapse.points)[np.hypot(*np.array(collapse.movement).T) > 0.3]
    assert moving[:, 0].max() == pytest.approx(32, abs=1.5)
    assert moving[:, 1].min() > -2
    assert np.array(collapse.movement)[:, 0].sum() > 0


def test_mirroring_moving_and_scaling_change_nothing():
    changed = transformed(BUND, mirror=True, move=(41_250.5, 312.25), scale=7.5)
    found = strength_reduction(changed, element_size=0.7 * 7.5, margin=math.inf)
    assert [stage.factor for stage in found.stages] == pytest.approx(
        [stage.factor for stage in bund().stages], rel=2e-3
    )


def test_each_stage_has_the_factor_of_the_section_as_it_then_stands():
    assert [stage.stage for stage in bund().stages] == ["ground", "fill", "live load"]
    bare = replace(BUND, layers=BUND.layers[1:], loads=(), reinforcement=(), crack=None)
    assert bund().stages[0].factor == pytest.approx(critical_slide(bare).factor, rel=0.1)
    assert bund().stages[1].factor == pytest.approx(
        critical_slide(replace(BUND, loads=(), crack=None)).factor, rel=0.15
    )
    assert bund().stages[0].factor > bund().stages[1].factor > bund().factor


@pytest.mark.parametrize("section", [published.ARAI_3, published.with_ru(published.GRIFFITHS_2, 0.25)])
def test_pore_pressure_has_the_effect_that_it_has_on_slices(section):
    found = strength_reduction(section, dilation=True)
    assert found.factor == pytest.approx(critical_circle(section).factor, rel=0.02)


def test_a_slope_that_cannot_stand_has_a_factor_under_one():
    slope = published.taylor(60)
    weak = replace(slope, layers=(replace(slope.layers[0], soil=clay(10, 20)),))
    assert strength_reduction(weak).factor == pytest.approx(10 / (0.191 * 20 * 10), rel=0.03)


def test_level_ground_stands_at_the_ceiling():
    stage = strength_reduction(one_soil(level(0, 0, 30), -2, 10, 8)).stages[-1]
    assert stage.at_ceiling and not stage.collapsed


def test_soil_with_no_effective_stress_and_no_cohesion_has_no_factor():
    with pytest.raises(NoSlipError):
        strength_reduction(uniform_slope(Soil("peat", 9, 0, 25), 10), element_size=1)


@pytest.mark.slow
@pytest.mark.parametrize("soil", [clay(8, 10.5), Soil("peat", 10.5, 4, 25)], ids=["undrained", "drained"])
def test_a_long_uniform_slope_tends_to_the_infinite_slope(soil):
    short, long = (strength_reduction(uniform_slope(soil, length), dilation=True) for length in (40, 400))
    assert short.factor > long.factor == pytest.approx(infinite_slope(soil), rel=0.02)
    assert "edge" in short.doubts


@pytest.mark.slow
def test_stiffness_barely_moves_a_factor():
    soft = replace(published.GRIFFITHS_1.layers[0].soil, stiffness=500, poisson_ratio=0.45)
    section = replace(published.GRIFFITHS_1, layers=(replace(published.GRIFFITHS_1.layers[0], soil=soft),))
    assert strength_reduction(section).factor == pytest.approx(
        strength_reduction(published.GRIFFITHS_1).factor, rel=0.005
    )


@pytest.mark.slow
def test_a_finer_mesh_comes_closer_to_the_exact_factor():
    coarse, fine = (strength_reduction(published.PRANDTL, element_size=size).factor for size in (1.2, 0.3))
    assert abs(fine - 1) < min(abs(coarse - 1), 0.01)


@pytest.mark.slow
def test_a_floating_road_agrees_with_slices_and_gains_from_its_geogrids():
    factors = []
    for count, weak in ((0, None), (2, None), (2, Stratum(clay(2.5, 10.5), 0.2))):
        road = Road(Stratum(Soil("fill", 20, 0, 38), 0.7), 5, 2, 25, 3.5, Geogrid(count, 30, 0.67))
        section = road_section(road, Stratum(clay(8, 10.5), 2.5), slope_deg=3, weak_layer=weak)
        factors.append(strength_reduction(section, element_size=0.8, least_depth=0.7).factor)
        circle = critical_circle(section, "spencer", least_depth=0.7)
        assert factors[-1] == pytest.approx(circle.factor, rel=0.15)
        assert 0.8 * factors[-1] < critical_slide(section, least_depth=0.7, circle=circle).factor < 1.05 * factors[-1]
    assert factors[1] > max(1.08 * factors[0], factors[2])


@pytest.mark.slow
@pytest.mark.parametrize("least_depth", [None, 0.4])
def test_the_edge_of_a_load_on_cohesionless_fill_does_not_pass_for_a_collapse(least_depth):
    road = Road(Stratum(Soil("fill", 18, 0, 36), 0.4), 7, 3, 34, 3.5, Geogrid(0, 0, 0.67))
    section = road_section(road, Stratum(clay(12, 10.5), 1.5), slope_deg=0)
    collapse = strength_reduction(section, least_depth=least_depth, element_size=0.3)
    assert collapse.factor > 1.2


def test_thick_till_does_not_hold_up_the_thin_peat_on_it():
    def under(depth):
        return (0, -depth), (60, -15 - depth)

    peat, cu, slope = 0.5, 2, math.atan(15 / 60)
    layers = Layer(clay(cu, 10.5), under(0)), Layer(Soil("till", 21, 50, 35), under(peat))
    collapse = strength_reduction(Section(layers, under(40.5)), element_size=6, dilation=True)
    infinite = cu / (10.5 * peat * math.sin(slope) * math.cos(slope))
    assert collapse.governing.collapsed
    assert infinite < collapse.factor < 1.08 * infinite  # The slab's ends add a little.


def test_a_small_slip_at_a_bunds_toe_is_not_lost_among_the_loads_of_its_section():
    bund = Bund(Soil("fill", 19, 0.18, 30.36), 1.62, 2.93, 2.88, 10)
    peat = Stratum(Soil("peat", 10.5, 2.64, 26.13), 0.62)
    section = bund_section(bund, Retained(1.134, clay(2.74, 10), 30), peat, slope_deg=1.96, water_unit_weight=9.81)
    found = strength_reduction(section, element_size=0.6, dilation=True)
    assert found.factor == pytest.approx(critical_slide(section).factor, rel=0.03)


def test_two_steps_that_agree_by_chance_are_no_collapse(monkeypatch):
    frame = frames(CUT)[0]
    structure = Structure(MeshElements(frame, triangulate(frame, 4), None), with_fill=True)
    step, points = np.ones(len(structure.free)), np.ones(structure.area.size)
    start = _reduction.Equilibrium(1.0, np.stack([points] * 3), np.zeros(0), step, points, points)
    curve = iter([1.2, 1.2001, 1.3, 1.3001])
    monkeypatch.setattr(_reduction, "_balance", lambda *_, **__: replace(start, factor=next(curve)))
    states, collapsed = _reduction.weaken(_reduction.Loaded(structure, step), start, 50, 0.003, 0.0)
    assert (states[-1].factor, collapsed) == (1.3001, True)


def test_a_founded_bund_has_no_stage_with_an_open_trench():
    # The trench's vertical sides could not stand in this peat, so that stage would leave the bund with no factor.
    peat = Stratum(Soil("peat", 10.5, 2, 25), 2)
    bund = Bund(Soil("stone", 19, 2, 38), 1.5, 3, 2.5, founded=True)
    pond = bund_section(bund, Retained(1.0), peat, slope_deg=3, water_unit_weight=9.81)
    (stage,) = strength_reduction(pond, element_size=0.9, dilation=True).stages
    assert stage.factor == pytest.approx(critical_circle(pond).factor, rel=0.1)


def test_the_band_solver_balances_the_forces_on_a_matrix_assembled_another_way():
    frame = frames(BUND)[0]
    elements = MeshElements(frame, triangulate(frame, 1.5), None)
    for structure in (Structure(elements, with_fill=True), Structure(elements, with_fill=False)):
        random, bars = np.random.default_rng(0), elements.bars
        root = random.normal(size=(3, 3, elements.x.size))
        tangent = np.einsum("ikp,jkp->ijp", root, root) + np.eye(3)[..., None]
        weights = sparse.block_array(
            [[sparse.diags_array(each * structure.area.ravel()) for each in row] for row in tangent]
        )
        stiffness = structure.strain.T @ weights @ structure.strain
        stiffness += structure.stretch.T @ sparse.diags_array(7 * structure.bar_length) @ structure.stretch
        forces = random.normal(size=(len(structure.free), 2))
        moved = structure.solve(tangent, np.full(len(bars.length), 7.0), forces)
        assert stiffness @ moved == pytest.approx(forces, abs=1e-7)
