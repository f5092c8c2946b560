"""Rows that are swapped, in another grid or far from the rest, and ids or places that are repeated."""

from collections import Counter
from itertools import product
from typing import TypeAlias

import numpy as np
import pandas as pd

from peatdocs.assessment.results import Work
from peatdocs.calc.arrays import Array, Mask
from peatdocs.formats import number
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.field_data.row_findings import places

_OTHER_GRIDS = {
    "EPSG:29903": "Irish Grid",
    "EPSG:2157": "Irish Transverse Mercator",
    "EPSG:27700": "British National Grid",
    "EPSG:32629": "UTM zone 29N",
    "EPSG:32630": "UTM zone 30N",
    "EPSG:4326": "longitude and latitude",
}
_AROUND = tuple(product((-1, 0, 1), repeat=2))

Square: TypeAlias = tuple[float, float]


def check_repeats(locations: pd.DataFrame, work: Work) -> None:
    """Report each row that has the id, or the place, of an earlier one."""
    rows = locations[["id", "survey", "label", "group", "easting", "northing", "peat_depth_m", "file", "line"]]
    rows = rows.assign(name=locations["id"].str.casefold(), is_probe=locations["group"] == "probes")
    # The reader has already warned of a probe with the very id and survey of another.
    for row, place in places(_repeats(rows.drop_duplicates(["is_probe", "id", "survey"]), ["name"]), "id"):
        message = f"{row['id']} is also the id at {row['first_file']}, line {row['first_line']}."
        if row["survey"] != row["first_survey"]:
            work.findings.note("shared-id", f"{message} Their surveys tell them apart.", **place)
        else:
            place["remedy"] = "Give one of them another id, or a survey of its own."
            work.findings.warning("shared-id", f"{message} The report cannot tell them apart.", **place)
    # An element's design point is often one of the probes, and a road's may be at a turbine.
    rows = rows[rows["easting"].notna() & (rows["group"] != "roads")].round({"easting": 1, "northing": 1})
    for row, place in places(_repeats(rows, ["is_probe", "easting", "northing"]), "easting"):
        message = f"{row['label']} has the same coordinates as {row['first_label']}"
        if abs(row["peat_depth_m"] - row["first_peat_depth_m"]) > 0:
            message += f", but {number(row['peat_depth_m'])} m of peat against {number(row['first_peat_depth_m'])} m"
        place["remedy"] = "Check its coordinates, and that it was not entered twice."
        work.findings.warning("repeated-place", f"{message}.", **place)


def _repeats(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """The later rows that share a key, each with the first one's values as ``first_NAME``."""
    later = rows.duplicated(key)
    first = rows.loc[~later, [*key, "file", "line", "survey", "label", "peat_depth_m"]].set_index(key)
    return rows[later].join(first.add_prefix("first_"), on=key)


def check_strays(work: Work) -> None:
    """Warn of each row that lies apart from the site, and say what would bring it back."""
    site = work.site
    parts = [
        table.rename(columns={"pit": "id"})[["id", "easting", "northing", "crs", "file", "line"]]
        for name in ("infrastructure", "probes", "vanes", "trial_pits")
        if (table := site.tables.get(name)) is not None
    ]
    if not any(part["easting"].notna().any() for part in parts):
        return
    rows = pd.concat(parts, ignore_index=True).dropna(subset="easting")
    # A hole from an AGS file is in three tables, and a vane has a row for each reading.
    rows = rows.drop_duplicates(["id", "easting", "northing", "file"])
    points, side = rows[["easting", "northing"]].to_numpy(float), 1000 * site.settings.audit.far_km
    squares = _site_squares(points, side)
    home = _within(points, squares, side)
    middle = np.median(points[home], axis=0)
    _check_grid(middle, work)
    if home.all():
        return
    strays, away = rows[~home], points[~home]
    strays = strays.assign(
        km=np.hypot(*(away - middle).T) / 1000,
        swapped=_within(away[:, ::-1], squares, side),
        grid=np.where(strays["crs"] == "", _other_grid(away, squares, side, str(site.settings.crs)), ""),
    )
    for row, place in places(strays, "easting"):
        message = f"{row['id']} lies {number(row['km'], 0, thousands=True)} km from the middle of the site."
        if row["swapped"]:
            code, place["remedy"] = "swapped-coordinates", "Swap them back."
            message += " It would be on the site with its easting and northing swapped."
        elif row["grid"]:
            code, place["remedy"] = "other-grid", f"Put {row['grid']} in the row's crs column."
            message += f" It would be on the site if its coordinates were in {_OTHER_GRIDS[row['grid']]}."
        else:
            code, place["remedy"] = "far-from-site", "Check its coordinates and their grid."
        work.findings.warning(code, message, **place)


def _site_squares(points: Array, side: float) -> set[Square]:
    """The squares of a grid, ``side`` metres across, that count as the site.

    Squares that hold points are joined into groups where they touch, so that a long thin site is one group. The site is
    the group with the most points, and the squares around it.
    """
    unvisited = Counter(_squares(points, side))
    chains = []
    while unvisited:
        start = next(reversed(unvisited))
        count, chain, frontier = unvisited.pop(start), {start}, [start]
        while frontier:
            x, y = frontier.pop()
            for square in ((x + east, y + north) for east, north in _AROUND):
                chain.add(square)
                if square in unvisited:
                    count += unvisited.pop(square)
                    frontier.append(square)
        chains.append((count, chain))
    return max(reversed(chains), key=lambda found: found[0])[1]


def _squares(points: Array, side: float) -> list[Square]:
    return list(zip(*np.floor(points / side).T.tolist(), strict=True))


def _within(points: Array, squares: set[Square], side: float) -> Mask:
    return np.array([square in squares for square in _squares(points, side)], dtype=bool)


def _other_grid(points: Array, squares: set[Square], side: float, crs: str) -> list[str]:
    """The first common grid in which each point would be on the site, or an empty string."""
    moved = (np.transpose(grids.move(points[:, 0], points[:, 1], grid, crs)) for grid in _OTHER_GRIDS)
    on_site = [_within(each, squares, side) for each in moved]
    return list(np.select(on_site, list(_OTHER_GRIDS), "").tolist())


def _check_grid(middle: Array, work: Work) -> None:
    """Warn if the middle of the site is outside the area of its grid.

    Rows that are all swapped, or all in another grid, agree with each other, so nothing else would show the mistake.
    """
    crs = str(work.site.settings.crs)
    if not grids.covers(crs, *grids.to_degrees(crs, middle[:1], middle[1:])).all():
        place = work.site.place("crs", "Check the grid, and that eastings and northings are not swapped.")
        work.findings.warning(
            "outside-grid",
            f"The middle of the site, at {number(middle[0], 0)}, {number(middle[1], 0)}, is outside the area that"
            f" {grids.name_of(crs)} covers.",
            **place,
        )
