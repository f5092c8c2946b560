"""The probes and the elements, by what they are and what was found at them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Classes, Label, Points, Rank, Stack, Symbol
from peatdocs.figures.layers.located import (
    MOST_LABELS,
    as_points,
    located_rows,
    probe_size,
    probes_within,
)
from peatdocs.figures.layers.once import once
from peatdocs.figures.layers.popups import shortened

_FOUND_PEAT = 2
"""The class of a probe that found peat and reached its base."""
_KINDS = {  # The words that mark a kind of element, and its symbol. The last takes the rest.
    "turbine": Symbol("Turbine", appearance.INK, marker="turbine", size=2.7, ringed=True),
    "mast": Symbol("Met mast", appearance.INK, "#ffffff", marker="^", size=3.2),
    "substation": Symbol("Substation", "#7a5195", appearance.INK, marker="p", size=3.2),
    "compound": Symbol("Compound", "#e08a3c", appearance.INK, marker="s", size=3.2),
    "borrow": Symbol("Borrow pit", "#c9b28a", appearance.INK, marker="h", size=3.3),
    "pond|lagoon": Symbol("Pond", "#6fb7dd", appearance.INK, marker="o", size=2.6),
    "road|track": Symbol("Road, at its design point", "#ffffff", appearance.INK, 0.35, marker="D", size=2.3),
    "": Symbol("Other element", appearance.MUTED, "#ffffff", marker="*", size=3.6),
}


def probes(assessment: Assessment, within: Bounds | None = None) -> Points | None:
    """The probes, by what they found, labelled with their ids."""
    rows = probes_within(assessment, within)
    if rows.empty:
        return None
    symbols = _probe_symbols(assessment.soil, len(rows))
    names = [name.removeprefix("Probe ") for name in rows["label"]] if len(rows) <= MOST_LABELS else []
    return as_points(rows, "Probes", symbols, _probe_classes(rows), names)


def probe_depths(assessment: Assessment, within: Bounds | None = None, *, name_deepest: bool = True) -> Points | None:
    """The probes as small marks that leave a surface to be seen, labelled with their depths, deepest first."""
    rows = probes_within(assessment, within)
    if rows.empty:
        return None
    usual = _probe_symbols(assessment.soil, len(rows))
    symbols = [replace(symbol, size=symbol.size * 0.62, width=symbol.width * 0.7) for symbol in usual]
    symbols[_FOUND_PEAT] = replace(symbols[_FOUND_PEAT], fill=appearance.INK)
    texts = _depths_written(rows) if len(rows) <= MOST_LABELS else []
    layer = as_points(rows, "Probes", symbols, _probe_classes(rows), texts)
    depths = rows["peat_depth_m"].to_numpy(float)
    labels = sorted(layer.labels, key=lambda label: -depths[label.point])
    note = "A number beside a probe is its depth in metres." if labels else ""
    if name_deepest and (depths > 0).any():
        point = int(np.nanargmax(depths))
        text = f"{shortened(layer.names[point])}: {_depths_written(rows.iloc[[point]])[0]} m, the deepest"
        easting, northing = layer.places[point].tolist()
        diameter = symbols[_FOUND_PEAT].diameter
        labels[:1] = [Label(text, easting, northing, Rank.WARNING, diameter, vital=True, point=point)]
    return replace(layer, labels=labels, note=note, unlabelled=len(rows) - len(labels))


def _probe_symbols(soil: str, count: int) -> list[Symbol]:
    """The symbols of so many probes, in the order of ``_probe_classes``."""
    size = probe_size(count)
    edge = "#ffffff" if size > 1.2 else ""
    return [
        Symbol("No depth recorded", appearance.BAND_COLOURS["not assessed"], marker="X", size=size * 1.1),
        Symbol(f"Base of {soil} not reached", "#b5541c", edge, 0.1, marker="v", size=size * 1.15),
        Symbol(soil.capitalize(), "#5b4636", edge, size / 16, marker="o", size=size),
        Symbol(f"No {soil}", appearance.GROUND_WITHOUT_PEAT, "#5b4636", size / 10, marker="s", size=size * 0.85),
    ]


def _probe_classes(rows: pd.DataFrame) -> Classes:
    """What each probe found: no depth, no base, peat or no peat."""
    depths, stopped = rows["peat_depth_m"].to_numpy(float), rows["depth_lower_bound"].to_numpy(bool)
    return np.select([np.isnan(depths), stopped, depths > 0], [0, 1, _FOUND_PEAT], 3)


def _depths_written(rows: pd.DataFrame) -> list[str]:
    """Each depth to one decimal, or to two if any needs it, with ≥ where the probe did not reach the base."""
    depths = rows["peat_depth_m"].to_numpy(float)
    decimals = 1 if np.allclose(depths, depths.round(1), equal_nan=True) else 2
    return popups.bounded("≥", popups.measured(depths, "", decimals), rows["depth_lower_bound"])


@once
def probe_marks(assessment: Assessment) -> Points | None:
    """The probes as plain dots, without labels."""
    if (layer := probe_depths(assessment, name_deepest=False)) is None:
        return None
    dot = replace(layer.symbols[_FOUND_PEAT], name="Probe", fill="#45525a")
    return replace(layer, symbols=[dot], classes=np.zeros_like(layer.classes), labels=(), unlabelled=0, note="")


@once
def structures(assessment: Assessment) -> Points | None:
    """The elements, less the roads that are drawn as lines."""
    return elements(assessment, without=_drawn_roads(assessment))


def structure_ids(assessment: Assessment) -> list[str]:
    """The id of each of the ``structures``, in their order."""
    rows = located_rows(assessment, probes=False)
    return [] if rows.empty else rows["id"][~rows["id"].isin(_drawn_roads(assessment))].tolist()


def _drawn_roads(assessment: Assessment) -> list[str]:
    roads = gis.roads if (gis := assessment.site.gis) else None
    return roads.attributes["id"].tolist() if roads else []


def elements(assessment: Assessment, without: Sequence[str] = ()) -> Points | None:
    """The elements, by kind."""
    rows = located_rows(assessment, probes=False)
    rows = rows[~rows["id"].isin(without)] if without and len(rows) else rows
    if rows.empty:
        return None
    # "Turbine 3 access road" is a road, and "compound pond" a pond.
    words = sorted(_KINDS, key=lambda word: (word not in ("road|track", "pond|lagoon"), not word))
    matches = [rows["kind"].str.contains(word) for word in words]
    classes = np.select(matches, [list(_KINDS).index(word) for word in words])
    symbols = tuple(_KINDS.values())
    names = rows["label"].tolist() if len(rows) <= MOST_LABELS else []
    layer = as_points(rows, "Infrastructure", symbols, classes, names)
    labels = [replace(label, rank=Rank.ELEMENT) for label in layer.labels]
    return replace(layer, labels=labels, stack=Stack.ELEMENTS)
