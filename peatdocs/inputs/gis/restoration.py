"""The layer that says where dug peat may restore the bog."""

import pandas as pd

from peatdocs import formats
from peatdocs.findings import Findings
from peatdocs.inputs.gis.features import Features


def restoration_areas(layer: Features, findings: Findings) -> Features:
    """The outlines, each with an ``id`` that no other has and a ``placed_depth_m``, which may be NaN."""
    names = pd.Series(layer.named("id", "Restoration"))
    numbered = names + " (part " + (names.groupby(names).cumcount() + 1).astype(str) + ")"
    rows = pd.DataFrame({"id": numbered.where(names.duplicated(keep=False), names)})
    rows["placed_depth_m"] = layer.attributes["placed_depth_m"].to_numpy(float)
    if bare := rows["id"][rows["placed_depth_m"].isna()].tolist():
        findings.warning(
            "restoration-depth",
            f"No depth is given for {formats.listed(bare)}, so no peat is placed there.",
            file=layer.file,
            column=layer.heading("placed_depth_m"),
            remedy="Give each outline the depth of peat that it is to take.",
        )
    return Features(layer.geometry, rows, layer.file)
