"""Bends against their closed forms, and the corridor's size."""

import math

import numpy as np
import pytest
import shapely

from peatdocs.calc.terrain import bends
from peatdocs.calc.terrain.corridor import Corridor
from peatdocs.calc.terrain.routing import Network, could_pass, spliced
from peatdocs.calc.terrain.shapes import chainages


def test_a_right_angle_becomes_a_quarter_circle_if_its_legs_are_as_long_as_the_radius():
    corners = np.array([(0.0, 0), (50, 0), (50, 40)])
    arc = bends.rounded(corners, 30)[1:-1]
    assert arc[[0, -1]] == pytest.approx(np.array([(20, 0), (50, 30)]))
    assert np.hypot(*(arc - (20, 30)).T) == pytest.approx(30)
    assert bends.have_room(corners, 40)
    assert not bends.have_room(corners, 41)


def test_a_corridor_holds_only_the_ground_near_its_line():
    corridor = Corridor(shapely.LineString([(0, 0), (3000, 4000)]), 50, 5)
    assert len(corridor.points) * 5**2 == pytest.approx(5000 * 100 + math.pi * 50**2, rel=0.02)


@pytest.mark.parametrize("bearing_deg", [0, 37, 200])
def test_the_way_round_a_disc_is_nearly_the_shortest_that_there_is(bearing_deg):
    ahead = np.array([math.sin(math.radians(bearing_deg)), math.cos(math.radians(bearing_deg))])
    old, along = shapely.LineString([-100 * ahead, 100 * ahead]), chainages(200, 5)
    corridor = Corridor(old, 45, 2.5)
    network = Network(corridor, old, along, 20)
    blocked = network.along(np.hypot(*corridor.points.T) < 30, np.logical_or)
    kept = np.where(np.abs(along[:-1] - 97.5) < 30, np.inf, 5.0)
    new = spliced(old, network.cheapest(np.where(blocked, np.inf, network.length), kept))
    # Two tangents, and the arc between them.
    shortest = 2 * math.sqrt(100**2 - 30**2) + 2 * 30 * math.asin(30 / 100)
    assert new.length == pytest.approx(shortest, rel=0.03)
    assert new.distance(shapely.Point(0, 0)) > 30 - 2.5
    assert network.cheapest(np.full(len(network.length), np.inf), kept) is None


@pytest.mark.parametrize(("ends_at", "kept_all", "passes"), [(30, False, True), (50, False, False), (50, True, True)])
def test_a_bar_right_across_a_corridor_leaves_only_the_old_line(ends_at, kept_all, passes):
    old, along = shapely.LineString([(-100, 0), (100, 0)]), chainages(200, 5)
    corridor = Corridor(old, 45, 2.5)
    east, north = corridor.points.T
    barred = (np.abs(east) < 10) & (north < ends_at)
    places = np.column_stack([along - 100, 0 * along])
    assert could_pass(corridor, ~barred, places, kept_all | (np.abs(along[:-1] - 97.5) > 10)) == passes
