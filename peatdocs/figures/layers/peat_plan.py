"""The map layers for the Peat Management Plan."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import appearance, formats
from peatdocs.assessment.peat_management import PeatManagement
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.balance import LEAST_M3, Balance
from peatdocs.assessment.terrain.excavation import LAYERS
from peatdocs.figures.layers import popups, surfaces
from peatdocs.figures.layers.kinds import Label, MapLayer, Popups, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.popups import shortened

_TEMPORARY = "#1565c0"
_WORKS = {
    "permanent": Symbol("Dug for permanent works", "#37474f", "#37474f", 0.35),
    "temporary": Symbol("Dug for temporary works, and put back", "#90caf9", _TEMPORARY, 0.35),
    "floating": Symbol("Floating, with no peat dug", "#d7f5dd", "#00a83e", 0.5),
    "existing": Symbol("Existing road", "#b0b7bb", "#8a9397", 0.25),
    "storage": Symbol("Spoil area, with no peat dug", stroke="#6d4c41", width=0.3, hatch="/"),
}
_PLACES = {
    "failing": Symbol("Fails its check, and takes nothing", "#ffcdd2", "#c62828", 0.45, hatch="x"),
    "unchecked": Symbol("Stability not checked", "#e1d5ee", "#6a4c93", 0.45, hatch="\\"),
    "reinstated": Symbol("Temporary works, reinstated", "#90caf9", _TEMPORARY, 0.35),
    "restoration": Symbol("Restoration", "#66bb6a", "#1b5e20", 0.35),
    "borrow pit": Symbol("Borrow pit", "#ab47bc", "#4a148c", 0.35, opacity=0.7),
    "spoil area": Symbol("Spoil area", "#8d6e63", "#3e2723", 0.35),
    "temporary store": Symbol("Temporary store", stroke="#3e2723", width=0.35, hatch="/"),
    "verge": Symbol("Verges", "#00897b", "#00897b", 0.45),
}


def dug(assessment: Assessment) -> list[MapLayer]:
    """The works by how they are built, over the classes of depth."""
    if (balance := _balance(assessment)) is None:
        return []
    rows = balance.pieces
    outlines = np.array([piece.outline for piece in balance.excavator.pieces], dtype=object)
    kinds = np.where(rows["dug"], np.where(rows["permanent"], "permanent", "temporary"), rows["construction"])
    # One label serves all the uses of a footprint, and stands on the largest.
    largest = rows[rows["dug"]].groupby("id", sort=False)["area_m2"].idxmax()
    totals = rows.groupby("id")["volume_m3"].sum()
    works = Shapes(
        title="The works",
        symbols=list(_WORKS.values()),
        geometry=outlines,
        classes=np.array([list(_WORKS).index(kind) for kind in kinds]),
        labels=_labels(largest.index, totals[largest.index], outlines[largest.to_numpy(int)]),
        popups=lambda _: _popups(rows, "part", "volume_m3"),
        note="A label gives the volume that is dug, with the batters.",
        covers=("Roads", "Footprints"),
        stack=Stack.LINES,
    )
    return _over_depths(works, assessment)


def reuse(assessment: Assessment) -> list[MapLayer]:
    """The places that take peat, with what each takes."""
    if (balance := _balance(assessment)) is None:
        return []
    places = balance.places
    kinds = np.select([places["failing"], places["unchecked"]], ["failing", "unchecked"], places["use"].to_numpy())
    pieces = balance.pieces.assign(outline=[piece.outline for piece in balance.excavator.pieces], use="reinstatement")
    returned = pieces[~pieces["permanent"] & (pieces["volume_m3"] >= LEAST_M3)]
    both = [places.assign(kind=kinds), returned.assign(kind="reinstated", placed_m3=returned["volume_m3"])]
    every = pd.concat([each for each in both if len(each)] or both[:1], ignore_index=True)
    rows = every[shapely.area(every["outline"].to_numpy()) > 0]
    if rows.empty:
        return []
    named, undrawn = rows[rows["use"] != "verge"], every["id"][every["outline"].isna()].tolist()
    note = "A label gives the volume that a place takes."
    note += f" Not shown, for want of an outline: {formats.listed(map(shortened, undrawn))}." if undrawn else ""
    layer = Shapes(
        title="Places for peat",
        symbols=list(_PLACES.values()),
        geometry=rows["outline"].to_numpy(),
        classes=np.array([list(_PLACES).index(kind) for kind in rows["kind"]]),
        labels=_labels(named["id"], named["placed_m3"], named["outline"].to_numpy()),
        popups=lambda _: _popups(rows, "use", "placed_m3"),
        note=note,
        whole=True,
        stack=Stack.LINES,
    )
    return _over_depths(layer, assessment)


def _balance(assessment: Assessment) -> Balance | None:
    plan = assessment.find(PeatManagement)
    return plan.balance if plan else None


def _over_depths(layer: MapLayer, assessment: Assessment) -> list[MapLayer]:
    depths = surfaces.depth_classes(assessment)
    return [layer, depths] if depths else [layer]


def _volumes(values: Iterable[float]) -> list[str]:
    return popups.written(values, lambda m3: f"{formats.volume(m3)} m³")


def _labels(names: Iterable[str], volumes: Iterable[float], outlines: Sequence[Any] | Any) -> list[Label]:
    """A label of name and volume for each outline, at the point of it that is nearest to its centroid."""
    places = shapely.get_coordinates(shapely.shortest_line(outlines, shapely.centroid(outlines)))[::2]
    return [
        Label(f"{shortened(name)}: {volume}", easting, northing, Rank.ELEMENT, 0, appearance.INK)
        for name, volume, (easting, northing) in zip(names, _volumes(volumes), places.tolist(), strict=True)
    ]


def _popups(rows: pd.DataFrame, use: str, total: str) -> Popups:
    layers = {formats.sentence(name.removesuffix("_m3").replace("_", " ")): _volumes(rows[name]) for name in LAYERS}
    uses = [formats.sentence(each) for each in rows[use]]
    return Popups(rows["id"].tolist(), {"Use": uses, **layers, "Total": _volumes(rows[total])})


VIEWS: dict[str, Callable[..., list[MapLayer]]] = {"peat_dug": dug, "peat_reuse": reuse}
