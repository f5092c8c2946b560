"""What the tables of earthworks share: each row's soil and part of the works, and warnings of what a row lacks."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.infinite_slope.soils import with_parameters
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.soils_there import InSoils, in_soils
from peatdocs.inputs.field_data.row_findings import Row, places


def gather(work: Work, table: str) -> pd.DataFrame:
    """A table's rows, with their soil's parameters, and the ``part`` of the works that each belongs to, if any.

    ``element`` is the element, footprint or road that a row names, or that has the row's own id. A row belongs to that
    element. A spoil area does not: it is a part in its own right, since it may only lie near the element that it names.
    """
    site, layout = work.site, work.of(Layout)
    typed = site.tables[table].reset_index(drop=True)
    rows = with_parameters(typed, site.settings).assign(names_material=typed["material"] != "")
    same_id = rows["id"].map(layout.named)
    laid_out = [part.id for part in layout.parts if part.element or part.drawn is not None] + list(layout.pieces)
    element_by_id = same_id.where(same_id.isin(laid_out), "")
    element = rows["element"].where(rows["element"] != "", element_by_id)
    part = same_id if table == "spoil" else element.map(layout.named).where(element != "", same_id)
    rows = rows.assign(element=element, part=part)
    return rows.rename(columns={"peat_depth_m_lower_bound": "depth_lower_bound"})


def footprint_of(part: Part, layout: Layout) -> Part | None:
    """The part, or the larger one that it is a piece of, if either is drawn as an outline."""
    whole = layout.by_id.get(part.within)
    return next((each for each in (part, whole) if each and each.form == "footprint"), None)


def spoil_in_soils(area: Row, work: Work) -> InSoils:
    """A row of ``spoil.csv`` in the soils of its part and of any store that holds it. It is only near its element."""
    layout = work.of(Layout)
    own = [area["part"], layout.by_id[area["part"]].within]
    return in_soils(area, own, work, near={layout.named(area["element"])} - set(own))


def with_lone_value(samples: pd.DataFrame, area: Row) -> pd.DataFrame:
    """The samples under a spoil area and, if only its depth or only its slope is typed, each again with that value."""
    typed = [key for key in ("peat_depth_m", "slope_deg") if not math.isnan(area[key])]
    if len(typed) != 1:
        return samples
    keys = ["peat_depth_m", "depth_lower_bound"] if typed == ["peat_depth_m"] else typed
    return pd.concat([samples, samples.assign(**{key: area[key] for key in keys})], ignore_index=True)


def bank_demand(ground: pd.DataFrame) -> "pd.Series[float]":
    """Ranks places of one strength by how near a bank on them would be to a slip: the higher, the nearer.

    Such a slip is part bearing and part sliding, so it may be worst at a place that is the worst for neither. The form
    is fitted to sections of a road and of a bund. It only picks a place to analyse, and gives no result.
    """
    gradient = np.tan(np.radians(ground["slope_deg"].to_numpy(float)))
    return ground["peat_depth_m"].clip(upper=3).pow(0.2).mul(1 + 3 * gradient)


def report_gaps(rows: pd.DataFrame, needed: Mapping[str, str], work: Work) -> None:
    """Warn of each empty cell that leaves these rows not assessed. ``needed`` names the columns in words."""
    for column, name in needed.items():
        for row, place in places(rows[rows[column].isna()], column):
            place["remedy"] = f"Give its {name}."
            work.findings.warning(
                "earthworks-incomplete", f"{row['id']} has no {name}, so it is not assessed.", **place
            )


def report_lower_bounds(rows: pd.DataFrame, work: Work) -> None:
    """Warn where the base of the peat was not found."""
    for row, place in places(rows[rows["depth_lower_bound"]], "peat_depth_m"):
        place["remedy"] = "Probe to the base of the peat."
        place["column"] = "" if row.get("mapped") else "peat_depth_m"  # A mapped depth is in no cell.
        depth = formats.number(round(row["peat_depth_m"], 2))
        message = f"The peat at {row['id']} is deeper than {depth} m, so its factors may be lower."
        work.findings.warning("earthworks-incomplete", message, **place)
