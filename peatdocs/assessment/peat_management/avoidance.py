"""How far the layout keeps off deep peat."""

import numpy as np
import pandas as pd

from peatdocs.assessment.terrain.balance import Balance
from peatdocs.assessment.terrain.coverage import Coverage
from peatdocs.calc.terrain.grid import HECTARE
from peatdocs.inputs.site import Site

CLASSES = ("no peat", "peaty soil", "peat", "deep peat", "not known")


def by_class(balance: Balance, site: Site) -> pd.DataFrame:
    """The area that new works dig or float on in each class. The shares are of the ground whose depth is known."""
    rules = site.settings.coverage
    edges = [0, rules.peat_m, rules.deep_peat_m]
    dug, floated = np.zeros(len(CLASSES)), np.zeros(len(CLASSES))
    for piece, found in zip(balance.excavator.pieces, balance.digs, strict=True):
        classes = np.where(found.known, np.searchsorted(edges, found.depths), CLASSES.index("not known"))
        areas = np.bincount(classes, found.areas, minlength=len(CLASSES))
        dug += areas * piece.dug
        floated += areas * (piece.construction == "floating")
    known = (dug + floated)[:-1]
    rows = pd.DataFrame({"name": CLASSES, "dug_ha": dug / HECTARE, "floated_ha": floated / HECTARE})
    shares = known / known.sum() if known.sum() else known * np.nan
    rows["works_share"] = [*shares, np.nan]
    rows["site_ha"] = rows["site_share"] = np.nan
    if surface := balance.excavator.surface:
        # The report's own table of classes, which needs nothing of the pattern of probing.
        whole = Coverage(rules, surface, site.counted_area, pd.DataFrame(), pd.DataFrame()).depth_classes
        rows["site_ha"], rows["site_share"] = whole["area_ha"], whole["area_ha"] / whole["area_ha"].sum()
    return rows[["name", "dug_ha", "floated_ha", "works_share", "site_ha", "site_share"]]


def in_deep_peat(balance: Balance) -> pd.DataFrame:
    """Each footprint and road that is dug in deep peat, with its ``deep_area_m2``, ``deep_m3`` and ``deepest_m``."""
    deepest = [found.depths[found.known & (found.areas > 0)].max(initial=0) for found in balance.digs]
    pieces = balance.pieces.assign(deepest_m=deepest)
    groups = pieces[pieces["dug"]].groupby("id", sort=False, as_index=False)
    rows = groups.agg({"deep_area_m2": "sum", "deep_m3": "sum", "deepest_m": "max"})
    return rows[rows["deep_area_m2"] >= 1].sort_values("deep_m3", ascending=False, kind="stable")
