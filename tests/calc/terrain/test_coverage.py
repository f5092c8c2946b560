import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from peatdocs.calc.terrain.coverage import ProbePlaces, ground_between
from peatdocs.calc.terrain.shapes import above, chainages, lattice
from tests.landscapes import cone, grid, line

NODES = lattice(shapely.box(0, 0, 500, 500), 100)
TRACK = line((0, 0), (200, 0))


@given(st.floats(0, 100), st.floats(0, 100), st.floats(0, np.pi / 2))
def test_a_full_grid_passes_however_it_was_set_out(east, north, turn):
    rotation = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
    probes = lattice(shapely.box(-900, -900, 900, 900), 100, (east, north)) @ rotation
    assert ProbePlaces(probes).on_grid(NODES, 100).all()


def test_a_missing_probe_is_a_gap():
    assert np.flatnonzero(~ProbePlaces(np.delete(NODES, 14, axis=0)).on_grid(NODES, 100)).tolist() == [14]


def test_a_track_probed_only_on_its_centre_line_lacks_both_offsets():
    wanted, met = ProbePlaces(np.array([(x, 1.0) for x in range(0, 201, 50)])).on_track(TRACK, 50, 10)
    assert wanted[~met].tolist() == [[x, y] for x in range(0, 201, 50) for y in (10, -10)]


def test_stations_that_are_out_of_step_still_cover_a_track():
    probes = np.array([(x, y) for x in range(25, 200, 50) for y in (-10.0, 0, 10)])
    assert ProbePlaces(probes).on_track(TRACK, 50, 10)[1].all()


def test_the_ground_between_probes_takes_in_a_hole_but_not_a_stray():
    ring = lattice(shapely.box(0, 0, 900, 900).difference(shapely.box(150, 150, 750, 750)), 100)
    assert ground_between(np.vstack([ring, [9000, 0]]), 500).area == pytest.approx(900**2)


@pytest.mark.parametrize(("length", "expected"), [(25, [0, 10, 20, 25]), (20, [0, 10, 20]), (3, [0, 3])])
def test_chainages_take_in_both_ends(length, expected):
    assert chainages(length, 10).tolist() == expected


def test_the_top_of_a_cone_is_a_circle():
    (top,) = above(grid(cone(45)), 200)
    assert top.area == pytest.approx(np.pi * 100**2, rel=0.005)
