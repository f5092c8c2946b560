"""The rows of two builds' result tables, paired and compared as ``data/comparison.yml`` says."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import pandas as pd

from peatdocs import formats, packaged
from peatdocs.calc.bands import SHORT, Band

_STILL_M = 0.05
"""A shorter move is the rounding of a coordinate."""
_BOUND, _LIMIT = "depth_lower_bound", "limit"
_STAGES = {"pre": "before controls", "post": "after controls"}
_BAND_ORDER = {band.value: place for place, band in enumerate(Band)}

Tables: TypeAlias = Mapping[str, pd.DataFrame]
Row: TypeAlias = dict[str, Any]
Keys: TypeAlias = Mapping[str, str]
"""A build's settings, by dotted key."""
Limits: TypeAlias = tuple[float, ...]
"""The limits that a factor may have been set against. Empty if its build does not record them."""


@dataclass(frozen=True)
class FactorChange:
    """The governing factor at one location, in each build. NaN and an empty band stand for none."""

    id: str
    check: str
    old: float
    new: float
    old_band: str
    new_band: str
    old_bound: bool = False
    new_bound: bool = False
    """Whether the factor rests on a depth that is a lower bound."""
    details: str = ""
    """What else changed, such as ``depth 1.2 to 1.6 m``."""
    old_limits: Limits = ()
    new_limits: Limits = ()
    limit: str = ""
    """The limit as it is printed, or both if it changed. Empty if the results do not settle it."""
    uncounted: str = ""
    """Why it does not count towards the verdict, if it does not: in the new build or, if it was removed, in the old."""

    @property
    def matters(self) -> bool:
        """Whether its band changed. A check that was added or removed matters only if it does not pass."""
        if self.old_band and self.new_band:
            return self.old_band != self.new_band
        return (self.old_band or self.new_band) in (*SHORT, Band.NOT_ASSESSED)

    @property
    def old_factor(self) -> str:
        """The old factor, as it is printed."""
        return "≤" * self.old_bound + _printed(self.old, self.old_band, self.old_limits)

    @property
    def new_factor(self) -> str:
        """The new factor, as it is printed."""
        return "≤" * self.new_bound + _printed(self.new, self.new_band, self.new_limits)


@dataclass(frozen=True)
class Move:
    """A location that has moved. The bearing is clockwise from north."""

    id: str
    distance_m: float
    bearing_deg: float


@dataclass(frozen=True)
class RatingChange:
    """A risk whose score or rating changed. NaN and an empty rating stand for none."""

    id: str
    risk: str
    old: float
    new: float
    old_rating: str
    new_rating: str

    @property
    def matters(self) -> bool:
        """Whether its rating changed, and not only its score."""
        return self.old_rating != self.new_rating


@dataclass(frozen=True)
class ValueChange:
    """Any other value that changed. An empty one was not set."""

    id: str
    name: str
    old: str
    new: str


def factors(old: Tables, new: Tables, settings: tuple[Keys, Keys]) -> tuple[tuple[FactorChange, ...], ...]:
    """The rows that were added, those removed, and those with another factor, band or input, each worst first.

    ``settings`` are those of the old build and of the new.
    """
    added: list[FactorChange] = []
    removed: list[FactorChange] = []
    changed: list[FactorChange] = []
    was_uncounted, is_uncounted = _uncounted_sections(old), _uncounted_sections(new)
    for stem, rule in packaged.load("comparison.yml")["factors"].items():
        governing, band = rule["governing"], rule.get("band", "band")
        numbers = [governing, _LIMIT, *rule.get("others", {}), *rule.get("inputs", {})]
        for (name, *rest), before, after in _pairs(old.get(stem), new.get(stem), rule["key"], numbers, [band, _BOUND]):
            if before == after:
                continue
            limits = _limits(before, rule, settings[0]), _limits(after, rule, settings[1])
            uncounted = is_uncounted if after else was_uncounted
            change = FactorChange(
                id=f"{name} ({', '.join(rest)})" if any(rest) else name,
                check=rule["title"],
                old=before.get(governing, math.nan),
                new=after.get(governing, math.nan),
                old_band=before.get(band, ""),
                new_band=after.get(band, ""),
                old_bound=_is_bound(before, governing),
                new_bound=_is_bound(after, governing),
                details="; ".join(_details(rule, before, after, limits)) if before and after else "",
                old_limits=limits[0],
                new_limits=limits[1],
                limit=_printed_limit(_sole_limit(before, rule, settings[0]), _sole_limit(after, rule, settings[1])),
                uncounted=uncounted.get(name, "") if stem == "sections" else "",
            )
            if not before or not after:
                (added if after else removed).append(change)
            elif change.details or (change.old_factor, change.old_band) != (change.new_factor, change.new_band):
                changed.append(change)
    return tuple(tuple(sorted(found, key=_badness)) for found in (added, removed, changed))


def part_bands(old: Tables, new: Tables) -> tuple[FactorChange, ...]:
    """The parts of the works whose band differs, worst first. ``check`` is the one that governs, or that did."""
    found = (
        FactorChange(
            id=name,
            check=(after or before)["method"],
            old=before.get("factor", math.nan),
            new=after.get("factor", math.nan),
            old_band=before.get("band", ""),
            new_band=after.get("band", ""),
            old_limits=_own_limit(before),
            new_limits=_own_limit(after),
            limit=_printed_limit(_own_limit(before), _own_limit(after)),
        )
        for (name,), before, after in _pairs(old["works"], new["works"], ["id"], ["factor", _LIMIT], ["band", "method"])
        if before.get("band") != after.get("band")
    )
    return tuple(sorted(found, key=_badness))


def _uncounted_sections(tables: Tables) -> dict[str, str]:
    """The cross-sections that the verdict leaves out, by id, each with the reason."""
    reasons = {}
    for (name,), _, row in _pairs(None, tables.get("sections"), ["id"], [], ["road", "weak_layer"]):
        if _has_supposed_layer(name, row):
            reasons[name] = "its weak layer is only supposed"
    for (name,), _, row in _pairs(None, tables.get("section_lines"), ["section"], [], ["counts"]):
        if row["counts"].lower() == "false":
            reasons[name] = "it puts no part in a worse band"
    return reasons


def _has_supposed_layer(name: str, row: Row) -> bool:
    """Whether a row of ``sections.csv`` is of a floating road's section with the weak layer.

    An older build has no ``weak_layer`` column. There the id tells, but only in a row that was generated from a
    ``road``, since a section file may have any name.
    """
    if row["weak_layer"]:
        return bool(row["weak_layer"].lower() == "true")
    return bool(row["road"]) and name.startswith(f"road-{row['road']}-weak")


def _is_bound(row: Row, governing: str) -> bool:
    """Whether a row's factor rests on a depth that is only a lower bound, and so is printed with "≤"."""
    return bool(row) and row[_BOUND].lower() == "true" and math.isfinite(row[governing])


def _own_limit(row: Row) -> Limits:
    return (row[_LIMIT],) if row and math.isfinite(row[_LIMIT]) else ()


def _limits(row: Row, rule: Row, settings: Keys) -> Limits:
    """A row's own limit or, if its table has no such column, those of the settings that the rule names."""
    stated = (settings.get(key) or default for key, default in rule.get("limits", {}).items())
    return _own_limit(row) or tuple(_number(limit) for limit in stated if limit)


def _sole_limit(row: Row, rule: Row, settings: Keys) -> Limits:
    """The limit of a row's governing factor, or none if there is no row or its build does not say which that is."""
    stated = settings.get(rule.get("governing_limit", ""))
    return _own_limit(row) or ((_number(stated),) if row and stated else ())


def _printed_limit(old: Limits, new: Limits) -> str:
    return " to ".join(dict.fromkeys(formats.number(limit, 2) for limit in (*old, *new)))


def _details(rule: Row, before: Row, after: Row, limits: tuple[Limits, Limits]) -> Iterator[str]:
    """The inputs that changed and, if the governing factor did not, the lowest other factor that did."""
    for column, (name, unit) in rule.get("inputs", {}).items():
        if _differ(before[column], after[column], 3):
            change = f"{name} {formats.number(before[column])} to {formats.number(after[column])} {unit}"
            yield change.replace(" °", "°")
    others = [column for column in rule.get("others", {}) if _differ(before[column], after[column], 2)]
    if others and not _differ(before[rule["governing"]], after[rule["governing"]], 2):
        column = min(others, key=lambda name: _or_last(after[name]))
        was, now = formats.factor(before[column], *limits[0]), formats.factor(after[column], *limits[1])
        yield f"{rule['others'][column]} from {was} to {now}"


def _badness(change: FactorChange) -> tuple[bool, int, float, float]:
    """The key that sorts the worst first: by whether it counts, its band, the new factor and then the old."""
    band = _BAND_ORDER.get(change.new_band or change.old_band, _BAND_ORDER[Band.ACCEPTABLE])
    return bool(change.uncounted), band, _or_last(change.new), _or_last(change.old)


def moves(old: Tables, new: Tables, *, same_grid: bool) -> tuple[Move, ...]:
    """The locations that have moved. Between two grids, latitude and longitude are compared, to within 2 m."""
    columns = ["easting", "northing"] if same_grid else ["longitude", "latitude"]
    found = []
    for (name, survey), before, after in _pairs(old.get("fos"), new.get("fos"), ["id", "survey"], columns, []):
        if before and after:
            start, end = ([row[column] for column in columns] for row in (before, after))
            distance, bearing = _offset(start, end) if same_grid else _offset_on_the_globe(start, end)
            if distance > (_STILL_M if same_grid else 2):
                found.append(Move(f"{name} ({survey})" if survey else name, distance, bearing % 360))
    return tuple(sorted(found, key=lambda move: -move.distance_m))


def _offset(start: list[float], end: list[float]) -> tuple[float, float]:
    east, north = end[0] - start[0], end[1] - start[1]
    return math.hypot(east, north), math.degrees(math.atan2(east, north))


def _offset_on_the_globe(start: list[float], end: list[float]) -> tuple[float, float]:
    from pyproj import Geod

    bearing, _, distance = Geod(ellps="WGS84").inv(start[0], start[1], end[0], end[1])
    return distance, bearing


def ratings(old: Tables, new: Tables) -> tuple[RatingChange, ...]:
    """The risks with another score or rating, highest first."""
    found = []
    risks, names = ([f"{column}_{stage}" for stage in _STAGES] for column in ("risk", "rating"))
    for stem, rule in packaged.load("comparison.yml")["ratings"].items():
        for key, before, after in _pairs(old.get(stem), new.get(stem), rule["key"], risks, names):
            for risk, name, when in zip(risks, names, _STAGES.values(), strict=True):
                scores = before.get(risk, math.nan), after.get(risk, math.nan)
                rated = before.get(name, ""), after.get(name, "")
                # With ``whole``, a row that only one build has is a change too.
                compared = rule.get("whole") or (before and after)
                if compared and (_differ(*scores, 0) or rated[0] != rated[1]):
                    found.append(RatingChange(key[0], f"{rule['title'].format(key[-1])}, {when}", *scores, *rated))
    return tuple(sorted(found, key=lambda change: (_or_last(-change.new), _or_last(-change.old))))


def values(old: Tables, new: Tables) -> tuple[ValueChange, ...]:
    """The other results that changed, as whole numbers."""
    return tuple(
        ValueChange(
            key[0] if key else "Whole site", name, formats.number(before[column], 0), formats.number(after[column], 0)
        )
        for stem, rule in packaged.load("comparison.yml")["values"].items()
        for key, before, after in _pairs(old.get(stem), new.get(stem), rule["key"], list(rule["columns"]), [])
        for column, name in rule["columns"].items()
        if before and after and _differ(before[column], after[column], 0)
    )


def _pairs(
    old: pd.DataFrame | None, new: pd.DataFrame | None, key: list[str], numbers: list[str], texts: list[str]
) -> Iterator[tuple[tuple[str, ...], Row, Row]]:
    """Each key, with its row in each table. A table without the key gives an empty row."""
    before, after = (_by_key(table, key, numbers, texts) for table in (old, new))
    for name in after | before:
        yield name[0], before.get(name, {}), after.get(name, {})


def _by_key(
    table: pd.DataFrame | None, key: list[str], numbers: list[str], texts: list[str]
) -> dict[tuple[tuple[str, ...], int], Row]:
    """A table's rows by key, with the same types whether it was read from a result file or has just been computed.

    Rows that share a key are numbered in their order, so that the second in one build pairs with the second in the
    other.
    """
    if table is None:
        return {}
    given = table.reindex(columns=[*key, *texts, *numbers])
    columns: dict[str, list[Any]] = {name: given[name].astype("str").fillna("").tolist() for name in (*key, *texts)}
    columns |= {name: [_number(value) for value in given[name].tolist()] for name in numbers}
    seen: Counter[tuple[str, ...]] = Counter()
    rows = {}
    for cells in zip(*columns.values(), strict=True):
        name = cells[: len(key)]
        seen[name] += 1
        rows[name, seen[name]] = dict(zip(columns, cells, strict=True))
    return rows


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan


def _printed(factor: float, band: str, limits: Limits) -> str:
    """A factor as text, never rounded up to a limit that it fails.

    An older build may not record the limit. A marginal factor is then rounded down, so that it cannot seem to pass.
    """
    if band == Band.MARGINAL and math.isfinite(factor) and not any(factor < limit for limit in limits):
        return formats.factor(math.floor(round(factor * 100, 9)) / 100)
    return formats.factor(factor, *limits)


def _differ(old: float, new: float, decimals: int) -> bool:
    """Whether they would be printed differently."""
    return old != new and formats.number(old, decimals) != formats.number(new, decimals)


def _or_last(value: float) -> float:
    """A value for sorting, with NaN last."""
    return math.inf if math.isnan(value) else value
