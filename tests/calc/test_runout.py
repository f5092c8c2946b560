"""The run-out on ground whose answer is known. A volume V that leaves a depth h covers an area of V / h."""

import math

import numpy as np
import pytest
import shapely

from peatdocs.assessment.terrain.cells import covered
from peatdocs.calc.runout.ground import RoutingGround
from peatdocs.calc.runout.overland import Release, spread_out
from peatdocs.calc.runout.run import run_of
from peatdocs.calc.runout.streams import Streams
from peatdocs.calc.terrain.shapes import lattice
from tests.landscapes import cone, grid, line, plane, valley

CELL = 5


def release_of(outline, depth, deposit=0.25, spread=20):
    points = lattice(outline, 1, (0.5, 0.5))
    return Release(points, np.full(len(points), depth * outline.area / len(points)), deposit, spread)


def slide(surface, outline, depth=2.0, streams=(), width=4, cell=CELL, **parameters):
    """The run, and the places of its cells."""
    levels = grid(surface, cell)
    ground = RoutingGround(levels, covered(levels, streams, touched=True))
    ends = np.array([each.coords[end] for each in streams for end in (0, -1)]).reshape(-1, 2)
    release = release_of(outline, depth, **parameters)
    (spread,) = spread_out(ground, [release])
    network = Streams(ground, ground.cell_at(*ends.T))
    run = run_of(ground, network, release, spread, source_depth=depth, channel_width=width)
    assert run.on_ground_m3 + run.in_water_m3 + run.beyond_m3 == pytest.approx(depth * outline.area, rel=1e-9)
    return run, ground.centres(run.cells)


def test_a_strip_that_does_not_spread_runs_its_volume_over_its_width_and_deposit():
    run, places = slide(plane(5), shapely.box(200, 500, 400, 530), spread=0)
    assert run.distance.max() == pytest.approx(30 * 2 / 0.25, abs=CELL)
    assert places[:, 0].min() > 200 and places[:, 0].max() < 400
    assert np.interp(120, run.distance, run.depth) == pytest.approx(30 * 2 / 120, rel=0.04)
    assert (run.depth[0], run.depth[-1]) == pytest.approx((2, 0.25))
    assert (np.diff(run.depth) <= 0).all()


@pytest.mark.parametrize(("bearing", "cell"), [(180, 5), (200, 5), (225, 5), (70, 5), (200, 2), (200, 10)])
def test_a_small_source_covers_a_sector_whichever_way_the_plane_falls_and_whatever_its_cells(bearing, cell):
    source = shapely.Point(300, 300).buffer(10)
    run, places = slide(plane(5, bearing), source, depth=20, spread=30, cell=cell)
    east, north = (places - 300)[run.distance > 100].T
    aside = (np.degrees(np.arctan2(east, north)) - bearing + 180) % 360 - 180
    radius = math.sqrt(20 * source.area / (0.25 * math.radians(30)))
    assert run.distance.max() + 10 == pytest.approx(radius, abs=0.08 * radius + cell)
    assert (aside.min(), aside.max()) == pytest.approx((-33, 33), abs=5)


def test_the_top_of_a_cone_spreads_to_a_ring():
    run, places = slide(cone(8), shapely.Point(300, 300).buffer(50), spread=0)
    radius = np.hypot(*(places - 300).T)
    assert np.percentile(radius, 95) == pytest.approx(50 * math.sqrt(0.95 * (1 + 2 / 0.25)), rel=0.03)
    assert radius.max() < 1.15 * 150
    assert np.interp(50, run.distance, run.depth) == pytest.approx(2 * 50**2 / (100**2 - 50**2), rel=0.1)


def test_nothing_lies_higher_than_it_started_on_rough_ground():
    def rough(x, y):
        return plane(3)(x, y) + 0.6 * np.sin(x / 9) * np.cos(y / 7) + 0.3 * np.sin(x * y)

    run, places = slide(rough, shapely.box(280, 450, 320, 500), spread=60)
    assert rough(*places[run.distance > 0].T).max() < rough(*places[run.distance == 0].T).max()
    assert places[:, 1].min() < 420 and places[:, 1].max() < 520


def test_what_leaves_the_terrain_is_counted():
    run, _ = slide(plane(5), shapely.box(200, 100, 400, 130), spread=0)
    assert run.beyond_m3 == pytest.approx(200 * (30 * 2 - 100 * 0.25))


def basin(x, y):
    """A round hollow 5 m deep and 100 m across its rim, which spills to the south."""
    radius = np.hypot(x - 302.5, y - 302.5)
    return np.where(radius < 50, 95 + radius / 10, 100 + (y - 252.5) / 20)


def test_a_hollow_keeps_a_small_slide_as_a_level_pond():
    run, places = slide(basin, shapely.box(295, 360, 310, 380), depth=3, deposit=0.02, spread=0)
    depth = (3 * 900 / (math.pi * 100)) ** (1 / 3)  # Of a cone whose sides are 1 in 10.
    assert places[:, 1].min() == pytest.approx(302.5 - 10 * depth, abs=CELL)
    assert (run.beyond_m3, run.depth.max()) == (0, 3)


def test_a_hollow_spills_only_what_it_cannot_hold():
    run, _ = slide(basin, shapely.box(280, 360, 325, 460), depth=5, deposit=0.02, spread=0)
    assert run.beyond_m3 == pytest.approx(22_500 - math.pi * 50**2 * 5 / 3, rel=0.06)


FLOOR = line((302.5, 590), (302.5, 0))
ON_FLOOR = shapely.box(301, 500, 304, 504)


@pytest.mark.parametrize("stream", [FLOOR, FLOOR.reverse()])
def test_a_stream_carries_it_down_the_valley_whichever_way_it_was_drawn(stream):
    run, places = slide(valley, ON_FLOOR, depth=25, streams=[stream])
    assert run.distance.max() == pytest.approx(300 / (0.25 * 4), abs=CELL)
    assert places[:, 1].max() < 505 and places[:, 1].min() == pytest.approx(202.5, abs=CELL)


def test_a_slide_turns_at_the_foot_of_a_valley_side():
    run, places = slide(valley, shapely.box(400, 480, 420, 520), streams=[FLOOR], spread=0)
    across = 40 * 97.5 + 20 * 97.5 / 5  # The strip from the source to the stream, which runs slightly askew.
    assert run.on_ground_m3 == pytest.approx(0.25 * across, rel=0.12)
    assert places[:, 0].min() == 302.5 and places[:, 1].min() < 50


def test_a_tributary_passes_it_to_the_main_stream_and_none_goes_up_another():
    tributaries = [line((302.5, 400), (502.5, 450)), line((102.5, 350), (302.5, 300))]
    run, places = slide(valley, shapely.box(491, 446, 494, 449), depth=50, streams=[FLOOR, *tributaries])
    along = math.hypot(190, 47.5)
    assert places[:, 1].min() == pytest.approx(400 - (450 - along), abs=3 * CELL)
    assert places[:, 0].min() >= 297.5 and run.beyond_m3 == 0


def banked(x, y):
    return valley(x, y) + 6 * (np.abs(y - 400) < 10)


@pytest.mark.parametrize(
    ("surface", "streams"),
    [
        (banked, [line((302.5, 590), (302.5, 415)), line((302.5, 0), (302.5, 415))]),
        (banked, [line((302.5, 590), (302.5, 415)), line((302.5, 385), (302.5, 0))]),
        (valley, [line((302.5, 590), (302.5, 450)), line((302.5, 300), (302.5, 0))]),
        (valley, [line((302.5, 590), (302.5, 450))]),
    ],
    ids=["culvert", "unmapped culvert", "gap", "stops short"],
)
def test_it_is_not_stopped_by_an_embankment_or_by_the_end_of_a_line(surface, streams):
    _, places = slide(surface, ON_FLOOR, depth=25, streams=streams)
    assert places[:, 1].min() == pytest.approx(202.5, abs=4 * CELL)


def test_a_ditch_over_a_hill_drains_both_ways():
    run, places = slide(cone(8), shapely.box(361, 301, 364, 304), depth=100, streams=[line((0, 302), (500, 302))])
    assert places[:, 0].min() > 355 and run.beyond_m3 == pytest.approx(900 - 240, abs=10)


def test_releases_that_move_together_do_not_meet():
    levels = grid(plane(5))
    ground = RoutingGround(levels, np.zeros(levels.values.shape, dtype=bool))
    first, second = (release_of(shapely.box(x, 500, x + 30, 530), 2) for x in (280, 290))
    (alone,), (_, together) = spread_out(ground, [second]), spread_out(ground, [first, second])
    assert np.array_equal(alone.cells, together.cells) and np.allclose(alone.held, together.held)
