"""The symbols of soils and rocks in a log, on a canvas in mm."""

import re
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox

from peatdocs import appearance, packaged


def legend_entry(material: str) -> str | None:
    """The name of the symbol for a material, such as ``gravel`` for ``gravel and cobbles``."""
    names = {word: name for name, entry in packaged.load("log_legend.yml").items() for word in entry["words"]}
    return next((names[word] for word in re.findall(r"[a-z]+", material.lower()) if word in names), None)


def hatch(axes: Axes, material: str, box: Bbox) -> None:
    """Fill a box with a material's symbol. One that has none is left blank."""
    name = legend_entry(material)
    if name is None or box.height <= 0:
        return
    entry = packaged.load("log_legend.yml")[name]
    axes.add_artist(Rectangle((box.x0, box.y0), box.width, box.height, fc=entry["fill"], lw=0))
    symbols = PathPatch(_tiled(entry, box), fill=False, ec=appearance.INK, lw=0.35)
    axes.add_artist(symbols)
    symbols.set_clip_box(TransformedBbox(box, axes.transData))


def _tiled(entry: dict[str, Any], box: Bbox) -> Path:
    tile = Path.make_compound_path(
        *(Path(stroke) for stroke in entry.get("strokes", ())),
        *(Path.circle((x, y), radius) for x, y, radius in entry.get("rings", ())),
    )
    across, down = entry["pitch"]
    shift = across / 2 if entry.get("stagger", True) else 0
    return Path.make_compound_path(
        *(
            tile.transformed(Affine2D().translate(x, y))
            for row, y in enumerate(np.arange(box.y0, box.y1, down))
            for x in np.arange(box.x0 - shift * (row % 2), box.x1, across)
        )
    )
