"""How time grows with a road: ``python -m tests.bench roads``. docs/performance.md describes the method."""

import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
import shapely

from peatdocs.calc.terrain.depth_surface import DepthModel
from peatdocs.calc.terrain.volumes import dig
from tests.bench.measuring import PEATDOCS, measured, verdict
from tests.landscapes import ORIGIN, geojson, geotiff
from tests.support import make_site

WIDTH_M = 5
TRIES = 7
TILE_M, CELL_M = 250, 5
CORRIDOR_M = 200
"""How far the terrain reaches on each side of the route."""


def depth(x, y):
    return 1.5 + 0.8 * np.sin(x / 310) * np.cos(y / 420)


def level(x, y):
    return 300 + (x + y) / 100 + 7 * np.sin(x / 130) * np.sin(y / 190)


def route(length_m, vertices):
    """A line that winds to the north-east, so that the rectangle around it grows as the square of its length."""
    along = np.linspace(0, length_m, vertices)
    across = 40 * np.sin(along / 150)
    return shapely.LineString(np.column_stack([along - across, along + across]) / np.sqrt(2))


def probes_along(length_m):
    """The places of three probes across a road every 50 m."""
    stations = shapely.get_coordinates(route(length_m, length_m // 50 + 1))
    return np.array([(x - aside, y + aside) for x, y in stations for aside in (-15, 0, 15)])


def digging_seconds(*roads):
    """The least processor time to work out the peat that is dug for each road, given as its length and its vertices.

    The roads take turns, and each try digs the same length in all. Otherwise the shortest would be likeliest to fall
    in a quiet moment of the machine.
    """
    longest = max(length_m for length_m, _ in roads)

    def seconds(length_m, vertices):
        outline, times = route(length_m, vertices).buffer(WIDTH_M / 2, cap_style="flat"), longest // length_m
        east, north = probes_along(length_m).T
        surface = DepthModel(east, north, depth(east, north))
        surface.at(0, 0)  # A build has joined the probes into triangles before it digs.
        timer = timeit.Timer(lambda: dig(outline, surface.at, batter_deg=45, fibrous=0.3), timer=time.process_time)
        return timer.timeit(times) / times

    least = np.min([[seconds(*road) for road in roads] for _ in range(TRIES)], axis=0)
    for (length_m, vertices), each in zip(roads, least, strict=True):
        print(f"  the peat dug for {length_m:,} m of road with {vertices:,} vertices: {each:.4f} s", flush=True)
    return least


def tiles_along(line):
    """The terrain files of the squares that lie near a line, and of no others."""
    corridor = line.buffer(CORRIDOR_M)
    centres = np.arange(CELL_M / 2, TILE_M, CELL_M)
    across, down = np.meshgrid(centres, centres)
    edges = range(-2 * TILE_M, int(max(corridor.bounds)) + TILE_M, TILE_M)
    for west in edges:
        for north in edges:
            if corridor.intersects(shapely.box(west, north - TILE_M, west + TILE_M, north)):
                levels = level(west + across, north - down).astype("float32")
                corner = (CELL_M, 0, ORIGIN[0] + west, 0, -CELL_M, ORIGIN[1] + north)
                yield f"terrain/{west}_{north}.tif", geotiff(levels, corner, "EPSG:2157")


def write_site(folder, length_m):
    """One road, with its probes and its terrain."""
    line = route(length_m, length_m // 10)
    places = probes_along(length_m)
    rows = [f"P{n},{x + ORIGIN[0]:.1f},{y + ORIGIN[1]:.1f},{depth(x, y):.1f}" for n, (x, y) in enumerate(places, 1)]
    files = {
        "probes.csv": "\n".join(["id,easting,northing,peat_depth_m", *rows]),
        "gis/roads.geojson": geojson(line),
        "gis/boundary.geojson": geojson(line.buffer(50)),
    }
    return make_site(folder, files | dict(tiles_along(line)), title="Benchmark Route")


def building_seconds(length_m):
    with tempfile.TemporaryDirectory() as scratch:
        site = write_site(Path(scratch), length_m)
        cost = measured(*PEATDOCS, "build", site, "--out", Path(scratch, "build"), "--only", "results")
    print(f"  the results for a route of {length_m:,} m: {cost}", flush=True)
    return cost.seconds


def run():
    print("Roads", flush=True)
    usual, finer, longer = digging_seconds((2000, 400), (2000, 4000), (20_000, 4000))
    short_route, long_route = building_seconds(2000), building_seconds(20_000)
    met = [
        verdict("ten times the vertices, times the time", finer / usual, at_most=2),
        verdict("ten times the length, times the time", longer / usual, at_most=10),
        verdict("ten times the route, times the time", long_route / short_route, at_most=10),
    ]
    return all(met)
