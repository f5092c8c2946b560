"""The layers that say where a slide might start, and what it could harm."""

import pandas as pd

from peatdocs.findings import Findings
from peatdocs.inputs.gis.features import Features
from peatdocs.inputs.wording import quoted


def receptors(layer: Features) -> Features:
    """The things that a slide could harm, with the ids R1, R2 and so on, by their numbers in the file."""
    columns = {
        "id": [f"R{n}" for n in layer.attributes.index],
        "name": layer.named("name", "Receptor"),
        "consequence": layer.attributes["consequence"].tolist(),
        "kind": layer.text("kind"),
    }
    return Features(layer.geometry, pd.DataFrame(columns), layer.file)


def slide_sources(layer: Features, findings: Findings) -> Features:
    """The outlines, each with its ``id``, and with a ``depth_m`` and a ``likelihood`` that are NaN if not given."""
    ids = layer.named("id", "Source")
    first: dict[str, int] = {}  # The number of the first feature with each name.
    for number, name in zip(layer.attributes.index, ids, strict=True):
        if (earlier := first.setdefault(name.casefold(), number)) != number:
            message = f"Features {earlier} and {number} are both called {quoted(name)}."
            remedy = "Give each source its own id, or merge the two into one feature."
            findings.error("gis-attribute", message, file=layer.file, column=layer.heading("id"), remedy=remedy)
    given = {key: layer.attributes[key].to_numpy(float) for key in ("depth_m", "likelihood")}
    return Features(layer.geometry, pd.DataFrame({"id": ids, **given}), layer.file)
