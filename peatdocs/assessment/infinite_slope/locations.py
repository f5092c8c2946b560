"""Gathers infrastructure and probes into one table, with the slope and soil parameters that each row will use."""

import math

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SoilValues
from peatdocs.assessment.infinite_slope.soils import OF_SOIL, with_parameters
from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import grouped
from peatdocs.calc.bands import FAILURE
from peatdocs.inputs.coordinates.grids import to_degrees
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.analysis import AnalysisSettings

GROUPS = ("infrastructure", "roads", "ponds", "probes")
_OF_DEPTH = ["peat_depth_m", "peat_depth_m_lower_bound"]


def gather(work: Work) -> pd.DataFrame:
    """Every element and probe as one table, elements first, with the depth, slope and soil that each will use.

    ``label`` is what the report calls it: its id, with "Probe" or its survey added where the id alone is ambiguous.
    """
    site = work.site
    parts = []
    if (elements := site.tables.get("infrastructure")) is not None:
        parts.append(grouped(elements))
    if (probes := site.tables.get("probes")) is not None:
        parts.append(probes.assign(kind="probe", group="probes"))
    rows = pd.concat(parts, ignore_index=True)
    shared = rows["id"].duplicated(keep=False) & (rows["survey"] != "")
    is_probe = rows["group"] == "probes"
    like_an_element = rows["id"].isin(rows["id"][~is_probe]) & ~shared
    needs_prefix = is_probe & (rows["id"].str.isdigit() | like_an_element)
    name = rows["id"].mask(needs_prefix, "Probe " + rows["id"])
    rows["label"] = name.mask(shared, name + " (" + rows["survey"] + ")")
    rows = with_parameters(rows, site.settings)
    rows["judged"] = rows["judged"].fillna("") if "judged" in rows else ""
    slopes_under_works = _take_from_ground(rows, work.of(Layout))
    _choose_slopes(rows, slopes_under_works, work)
    # An element that adds no values of its own is the worst place under it, whose check it would only repeat.
    rows["from_ground"] = (rows["depth_source"] == "ground") & (rows["slope_source"] == "terrain") & ~rows["own_cu"]
    if rows["names_soil"][is_probe].any():
        _take_soils(rows, work)
    _add_latitude(rows, site.settings.crs)
    return rows


def _take_from_ground(rows: pd.DataFrame, layout: Layout) -> "pd.Series[float]":
    """Give each element that has no depth that of the worst ground under it, in place, and set ``depth_source``.

    Returns the terrain's slope under each element that lacks a depth or a position: at that worst place if the depth
    came from there, and otherwise the steepest. It is NaN for every other row.
    """
    typed = np.where(rows["group"] == "probes", "measured", "typed")
    rows["depth_source"] = np.where(rows["peat_depth_m"].isna(), "", typed)
    rows.loc[rows["judged"].str.contains("peat_depth_m"), "depth_source"] = "judged"
    slopes = pd.Series(np.nan, rows.index)
    lacking = rows[(rows["group"] != "probes") & (rows["peat_depth_m"].isna() | rows["easting"].isna())]
    for index, row in zip(lacking.index, records(lacking), strict=True):
        if (footing := layout.footings.get(row["id"])) is None:
            continue
        slopes[index] = footing.steepest_deg
        if not math.isnan(row["peat_depth_m"]):
            continue
        if place := _design_point(row, footing):
            taken = [place["peat_depth_m"], place["depth_lower_bound"], "ground"]
            rows.loc[index, ["peat_depth_m", "peat_depth_m_lower_bound", "depth_source"]] = taken
            slopes[index] = place["terrain_slope_deg"]
    return slopes


def _design_point(row: Row, footing: Footing) -> Row | None:
    """The sample from which an element with no depth takes one.

    The samples under a road do not have its base slope. So it takes the deepest place at which that could govern.
    """
    any_slope, is_road = math.isnan(row["slope_deg"]), footing.samples["chainage_m"].notna().any()
    if any_slope and is_road and not math.isnan(row["base_slope_deg"]):
        deepest = footing.deepest_of_each_soil
        if gentler := records(deepest[~(deepest["terrain_slope_deg"] >= row["base_slope_deg"])]):
            return gentler[0] if footing.design_point(any_slope=False) else None
    return footing.design_point(any_slope)


def _choose_slopes(rows: pd.DataFrame, under_works: "pd.Series[float]", work: Work) -> None:
    """Set each row's ``ground_slope_deg``, the ``slope_deg`` that is analysed and its ``slope_source``, in place.

    The ground's slope is the measured one or, failing that, the terrain's. The steeper of ground and base is analysed.
    """
    measured = rows["slope_deg"].notna().to_numpy()
    ground = rows["slope_deg"].fillna(under_works).to_numpy(float, copy=True)
    if terrain := work.find(Slopes):
        wanted = np.isnan(ground) & rows["easting"].notna().to_numpy()
        ground[wanted] = terrain.at(rows["easting"].to_numpy()[wanted], rows["northing"].to_numpy()[wanted])
    base = rows["base_slope_deg"].to_numpy(float)
    rows["ground_slope_deg"] = ground
    rows["slope_deg"] = np.fmax(ground, base)
    # The first of these that holds is the source.
    sources = {
        "base": ~np.isnan(base) & ~(ground >= base),
        "judged": rows["judged"].str.contains(r"\bslope_deg").to_numpy(bool),
        "measured": measured,
        "terrain": ~np.isnan(ground),
    }
    rows["slope_source"] = np.select(list(sources.values()), list(sources), "")


def _take_soils(rows: pd.DataFrame, work: Work) -> None:
    """Give each element that names no soil that of the probes, in place, so that the default cannot hide a worse one.

    One that has its other values from the worst place under it has that place's soil. Any other has whichever is the
    worst for its design values: the default, or one of those under it.
    """
    layout, settings = work.of(Layout), work.site.settings
    plain = rows[(rows["group"] != "probes") & ~rows["names_soil"] & (rows["peat_depth_m"] > 0)]
    for index, row in zip(plain.index, records(plain), strict=True):
        if (footing := layout.footings.get(row["id"])) is None:
            continue
        if row["from_ground"]:
            place = footing.governing or row
            rows.loc[index, OF_SOIL] = [place[key] for key in OF_SOIL]
            continue
        if layout.rests_on_ground(layout.by_id[row["id"]]):
            under = footing.deepest_of_each_soil
        else:
            under = footing.at_own_point(settings.audit.nearby_m)
        keys = OF_SOIL
        if row["depth_source"] == "ground":
            under, keys = under.assign(peat_depth_m_lower_bound=under["depth_lower_bound"]), [*keys, *_OF_DEPTH]
        tried = pd.DataFrame([row, *(row | place for place in records(under[keys]))])
        rows.loc[index, keys] = tried[keys].iloc[_worst(tried, settings.analysis)].tolist()


def _worst(tried: pd.DataFrame, analysis: AnalysisSettings) -> int:
    """The position of the row in the worst band that has the least margin. Of any that tie, it is the first."""
    found = cases.factors(analysis, SoilValues.of_rows(tried), tried["peat_depth_m"], tried["slope_deg"])
    factor, limit = cases.critical(analysis, found)
    return int(np.lexsort(((factor / limit).round(9), ~(factor < FAILURE)))[0])


def _add_latitude(rows: pd.DataFrame, crs: str | None) -> None:
    rows["longitude"] = rows["latitude"] = np.nan
    located = rows["easting"].notna()
    if crs and located.any():
        degrees = to_degrees(crs, rows.loc[located, "easting"].to_numpy(), rows.loc[located, "northing"].to_numpy())
        rows.loc[located, "longitude"], rows.loc[located, "latitude"] = degrees
