"""The map layers for where a slide would go."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import appearance, formats
from peatdocs.assessment.slides.runout import Runout
from peatdocs.assessment.slides.sources import PART
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers import extent, popups, setting, survey
from peatdocs.figures.layers.kinds import Label, MapLayer, Popups, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.once import once

_STAGES = {"pre": "before mitigation", "post": "after mitigation"}
_EXTENTS = {
    "every case": Symbol("Reached in every case", "#8a5a2b", "#6b4218", 0.15, opacity=0.6),
    "any case": Symbol("Reached in some cases", "#c9ab86", "#8a5a2b", 0.2, hatch="/", opacity=0.3),
}
"""The hatch keeps the wider extent apart from the ambers of the ratings."""
_MOST_NAMED = 6
_CARRIED = Symbol("Along a watercourse", stroke="#d9a04f", width=2.2)


def sources(assessment: Assessment, stage: str = "pre") -> Shapes | None:
    """Each source, in the colour of its rating at one stage and labelled with it."""
    if not (runout := assessment.find(Runout)) or not len(runout.outlines.geometry):
        return None
    rows, colours = runout.shown(runout.outlines.attributes), dict(reversed(runout.colours.items()))
    # A part's own source must not be read as the rating of the part, which a worse source may set.
    names = np.where(rows["origin"] == PART, "From ", "") + rows["source"].map(popups.shortened)
    places = rows[["easting", "northing"]].to_numpy(float).tolist()
    labels = zip(names, rows[f"words_{stage}"], places, strict=True)
    return Shapes(
        title=f"Source of a slide: risk {_STAGES[stage]}",
        symbols=[Symbol(name, colour, appearance.INK, 0.3, opacity=0.75) for name, colour in colours.items()],
        geometry=runout.outlines.geometry,
        classes=np.array([list(colours).index(name) for name in rows[f"class_{stage}"]]),
        labels=[Label(f"{name}: {rating}", x, y, Rank.WARNING, 1.5) for name, rating, (x, y) in labels],
        focus=tuple(places[0]),
        popups=lambda _: _about_sources(rows),
        note=_note(runout, stage),
        stack=Stack.LINES,
        whole=True,
    )


def _note(runout: Runout, stage: str) -> str:
    """The layer's note, with whatever would otherwise make the plan look safer than it is."""
    said = []
    if stage == "post":
        said.append("A lower risk holds only once the stated measures are in place.")
    if unplaced := runout.sources["source"][runout.sources["easting"].isna()].tolist():
        names = formats.listed(map(popups.shortened, unplaced)) if len(unplaced) <= _MOST_NAMED else ""
        said.append(f"Not shown, for want of a position: {names or formats.counted(len(unplaced), 'source')}.")
    return " ".join(said)


@once
def extents(assessment: Assessment) -> Shapes | None:
    """The ground that any slide would reach. Those of all the sources are joined, so that overlaps are no darker."""
    if not (runout := assessment.find(Runout)) or not len(runout.extents.geometry):
        return None
    shapes, reached_in = runout.extents.geometry, runout.extents.attributes["reached_in"].to_numpy()
    always, ever = (shapely.union_all(shapes[reached_in == cases]) for cases in _EXTENTS)
    zones = np.array([always, ever.difference(always), _watercourses_within(ever, assessment)], dtype=object)
    drawn = ~shapely.is_empty(zones)
    return Shapes(
        title="Run-out",
        symbols=[*_EXTENTS.values(), _CARRIED],
        geometry=zones[drawn],
        classes=np.flatnonzero(drawn),
        note="The run-out is an uncalibrated screening. Its edge is no limit of safety, and it stops with the terrain.",
        stack=Stack.ZONES,
        whole=True,
    )


def _watercourses_within(ground: Any, assessment: Assessment) -> Any:
    """The lengths of watercourse within some ground that debris reaches.

    A deposit in a channel is narrower than the line that draws the stream, so it needs a wide line of its own.
    """
    water = assessment.site.gis and assessment.site.gis.watercourses
    lines = shapely.get_parts(water.geometry[shapely.get_dimensions(water.geometry) == 1] if water else [])
    wider = ground.buffer(assessment.of(Runout).cell_m / 2, quad_segs=1)
    shapely.prepare(wider)
    pieces = shapely.get_parts(shapely.intersection(lines[shapely.intersects(wider, lines)], wider))
    return shapely.MultiLineString(list(pieces[shapely.length(pieces) > 0]))


def _about_sources(rows: pd.DataFrame) -> Popups:
    return Popups(
        [f"Source {name}" for name in rows["source"]],
        {
            "Area": popups.measured(rows["area_m2"], " m²", 0),
            "Volume": popups.written(rows["volume_m3"], lambda m3: f"{formats.volume(m3)} m³"),
            "Longest run": popups.measured(rows["runout_m"], " m", 0),
            "Beyond the terrain model": ["Not known" if leaves else "" for leaves in rows["leaves"]],
            "Not followed, since": popups.written(rows["gap"]),
            "Worst that it reaches": popups.written(rows["worst_receptor"]),
            "Works concerned": popups.written(rows["works"]),
            "Risk before mitigation": list(rows["words_pre"]),
            "Mitigation": [words or "None is stated" for words in rows["mitigation"]],
            "Risk after mitigation": list(rows["words_post"]),
        },
    )


def reached_ground(assessment: Assessment) -> Bounds | None:
    """The bounds of all the run-out, and of the nearest point of each mapped receptor that it reaches."""
    if not (runout := assessment.find(Runout)) or not (drawn := extents(assessment)):
        return None
    shapes = list(drawn.geometry)
    if mapped := assessment.site.gis and assessment.site.gis.receptors:
        names = runout.reached["receptor_id"][runout.reached["group"] == "receptor"]
        reached = mapped.geometry[mapped.attributes["id"].isin(names).to_numpy()]
        # One on the shore of a lake can be reached from far off.
        shapes += list(shapely.shortest_line(reached, shapely.GeometryCollection(shapes)))
    return extent.around(shapely.total_bounds(shapes).reshape(2, 2))


def _runout(assessment: Assessment) -> list[MapLayer]:
    return _with_landmarks(assessment, sources(assessment), extents(assessment))


def _sources(assessment: Assessment) -> list[MapLayer]:
    """The risk that is left, at the site's scale. With no mitigation the run-out still holds, and is shown too."""
    runout = assessment.find(Runout)
    mitigated = runout is not None and (runout.sources["mitigation"] != "").any()
    left = sources(assessment, "post" if mitigated else "pre")
    reach = None if mitigated else extents(assessment)
    return _with_landmarks(assessment, left and replace(left, focus=None), reach and replace(reach, whole=False))


def _with_landmarks(assessment: Assessment, *layers: MapLayer | None) -> list[MapLayer]:
    if not any(layers):
        return []
    return [layer for layer in (*layers, survey.structures(assessment), setting.receptors(assessment)) if layer]


VIEWS: dict[str, Callable[..., list[MapLayer]]] = {"runout": _runout, "sources": _sources}
