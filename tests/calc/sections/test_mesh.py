from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from peatdocs.calc.sections.mesh import MeshTooLargeError, estimated_elements, triangulate
from peatdocs.calc.sections.model import Layer, Reinforcement, Section
from peatdocs.calc.sections.profile import GroundState, Profile
from tests.calc.sections import published
from tests.calc.sections.published import clay, level
from tests.calc.sections.shapes import BUND

SECTIONS = {
    "bund": BUND,
    "vertical face": published.taylor(90),
    "pinch-outs": published.weak_band(0.5),
    "stepped base": Section(
        (Layer(clay(6, 10), ((0, 3), (10, 3), (10, 1), (20, 1))),), ((0, 0), (6, 0), (6, -1), (20, -1))
    ),
    "thin layer": Section(
        (Layer(clay(8, 10), ((0, 2), (30, 1))), Layer(clay(2, 10), level(-0.99, 5, 22))), level(-1, 0, 30)
    ),
    "crossing geogrid": replace(BUND, reinforcement=(Reinforcement(((8, 0.5), (16, -2.5)), 10),)),
}


@pytest.mark.parametrize("section", SECTIONS.values(), ids=SECTIONS)
def test_the_triangles_fill_each_layer_and_meet_side_to_side(section):
    profile = Profile(section)
    mesh = triangulate(profile)
    corners = mesh.points[mesh.triangles]
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 2
    layers = GroundState(profile, *corners.mean(axis=1).T).layer
    assert areas.min() > 0
    assert np.bincount(layers, areas) == pytest.approx(np.trapezoid(-np.diff(profile.levels, axis=0), profile.x))
    sides = Counter(frozenset(pair) for a, b, c in mesh.triangles.tolist() for pair in ((a, b), (b, c), (c, a)))
    assert len(mesh.points) - len(sides) + len(mesh.triangles) == 1, "Euler's formula fails if a node hangs"
    for grid, lengths in zip(section.reinforcement, mesh.geogrids, strict=True):
        assert all(frozenset(pair) in sides for pair in lengths.tolist())
        assert np.diff(mesh.points[lengths, 0]).sum() == pytest.approx(grid.line[-1][0] - grid.line[0][0])
    assert estimated_elements(section) == pytest.approx(len(mesh.triangles), rel=0.25)


def test_a_mesh_past_the_limit_is_refused_before_it_is_built():
    with pytest.raises(MeshTooLargeError, match="limit is 12,000"):
        triangulate(Profile(BUND), 1e-6)
