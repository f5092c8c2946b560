"""Depths that look like centimetres, and design depths that are shallower than the peat found."""

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SoilValues
from peatdocs.assessment.results import Work
from peatdocs.calc.bands import bands
from peatdocs.formats import counted, factor, number
from peatdocs.inputs.field_data.row_findings import places

_WHOLE_FILE = 0.25
"""If at least this share of a file's depths is too deep, the warning is about the file's unit, and not each row."""


def check_units(locations: pd.DataFrame, work: Work) -> None:
    """Warn of depths so great that they are probably centimetres: once for a file with many, or else for each row.

    A depth that an element takes from the ground under it is in no file, so the fault is left with the probes.
    """
    limit = work.site.settings.audit.deepest_peat_m
    given = locations[(locations["peat_depth_m"] > 0) & (locations["depth_source"] != "ground")]
    for file, rows in given.groupby("file", sort=False):
        deep = rows[rows["peat_depth_m"] > limit]
        if len(deep) > 1 and len(deep) >= _WHOLE_FILE * len(rows):
            work.findings.warning(
                "depth-in-centimetres",
                f"{len(deep):,} of {counted(len(rows), 'depth')} are over {number(limit)} m, and the deepest is"
                f" {number(deep['peat_depth_m'].max())} m. They look like centimetres, but were taken as metres.",
                file=str(file),
                column="peat_depth_m",
                remedy="Put the unit in the heading, as in 'Peat depth (cm)'.",
            )
            continue
        for row, place in places(deep, "peat_depth_m"):
            depth = number(row["peat_depth_m"])
            place["remedy"] = f"If it is in centimetres, write '{depth} cm'."
            message = f"{row['label']} has {depth} m of peat, which looks like centimetres, but was taken as metres."
            work.findings.warning("depth-in-centimetres", message, **place)


def check_design(locations: pd.DataFrame, work: Work) -> pd.DataFrame | None:
    """Warn of each element whose design depth is less than that in a nearby probe, or than its own deepest.

    Gives those elements, each with the factor of safety and the band that it would have at the greater depth.
    """
    settings = work.site.settings
    elements = locations[(locations["group"] != "probes") & locations["depth_source"].isin(["typed", "judged"])]
    if elements.empty:
        return None
    probed = _deepest_probes(elements, locations[locations["group"] == "probes"], settings.audit.nearby_m)
    # The element's own greatest depth is used, unless a probe nearby is at least as deep.
    own = elements["depth_max_m"].notna() & ~(probed["depth"] >= elements["depth_max_m"])
    own &= elements["group"] != "roads"  # A road's deepest peat may lie far from its design point, on another slope.
    rows = elements.assign(
        found_m=probed["depth"].mask(own, elements["depth_max_m"]),
        found_bound=probed["bound"] & ~own,
        source=probed["source"].mask(own, "its own range of depths"),
    )
    rows = rows[(rows["found_m"] - rows["peat_depth_m"]).round(9) > settings.audit.depth_tolerance_m]
    found = cases.factors(settings.analysis, SoilValues.of_rows(rows), rows["found_m"], rows["slope_deg"])
    critical, limit = cases.critical(settings.analysis, found)
    rows = rows.assign(deeper_factor=critical, deeper_limit=limit, deeper_band=bands(critical, limit))
    for row, place in places(rows, "peat_depth_m"):
        message = (
            f"{row['label']} has a design depth of {number(row['peat_depth_m'])} m, but"
            f" {'at least ' * row['found_bound']}{number(row['found_m'])} m was found in {row['source']}."
        )
        if not np.isnan(row["deeper_factor"]):
            message += f" Its factor at that depth would be {factor(row['deeper_factor'], row['deeper_limit'])}."
        place["remedy"] = "Design for the deepest peat, or accept this warning with a reason."
        work.findings.warning("shallow-design-depth", message, **place)
    return rows


def _deepest_probes(elements: pd.DataFrame, probes: pd.DataFrame, reach_m: float) -> pd.DataFrame:
    """The ``depth`` of the deepest probe near each element, whether that is a lower ``bound``, and its ``source``."""
    probes = (
        probes[["easting", "northing", "peat_depth_m", "label", "depth_lower_bound"]]
        .dropna()
        .sort_values("easting", kind="stable")
    )
    east, north, depth = probes[["easting", "northing", "peat_depth_m"]].to_numpy(float).T
    labels, bounds, found = probes["label"].tolist(), probes["depth_lower_bound"].tolist(), []
    for x, y in elements[["easting", "northing"]].to_numpy(float):
        # The probes are sorted by easting, so only a north-south strip of them need be measured.
        strip = np.arange(np.searchsorted(east, x - reach_m), np.searchsorted(east, x + reach_m, side="right"))
        distance = np.hypot(east[strip] - x, north[strip] - y)
        near = zip(strip[distance <= reach_m], distance[distance <= reach_m], strict=True)
        # Of probes that are equally deep, the nearest is named.
        if deepest := max(near, key=lambda probe: (depth[probe[0]], -probe[1]), default=None):
            index, away_m = deepest
            name = labels[index].removeprefix("Probe ")
            found.append((depth[index], bounds[index], f"probe {name}, {away_m:.0f} m away"))
        else:
            found.append((np.nan, False, ""))
    return pd.DataFrame(found, columns=["depth", "bound", "source"], index=elements.index)
