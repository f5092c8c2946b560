"""The probes, pits, vanes and elements, and the factor at each location."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from peatdocs import appearance, formats
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import case_name
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.arrays import Array
from peatdocs.calc.bands import BANDS, FAILURE, SHORT, Band, bands
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Classes, Describe, Label, Points, Popups, Rank, Stack, Symbol
from peatdocs.figures.layers.markers import BAND_MARKERS
from peatdocs.figures.layers.once import once

LABEL_COLOURS = {Band.UNSTABLE: "#a31515", Band.MARGINAL: "#7a5200", Band.NOT_ASSESSED: "#5c3a75"}
SHORT_PROBES = "Probes under the limit"
_MOST_LABELS = 1500
"""With more locations than this, only those that fall short are labelled."""
_FOUND_PEAT = 2
"""The class of a probe that found peat and reached its base."""
_BAND_INDEX = {band.value: index for index, band in enumerate(Band)}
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
    rows = _probes_within(assessment, within)
    if rows.empty:
        return None
    symbols = _probe_symbols(assessment.soil, len(rows))
    names = [name.removeprefix("Probe ") for name in rows["label"]] if len(rows) <= _MOST_LABELS else []
    return _locations(rows, "Probes", symbols, _probe_classes(rows), names)


def probe_depths(assessment: Assessment, within: Bounds | None = None, *, name_deepest: bool = True) -> Points | None:
    """The probes as small marks that leave a surface to be seen, labelled with their depths, deepest first."""
    rows = _probes_within(assessment, within)
    if rows.empty:
        return None
    usual = _probe_symbols(assessment.soil, len(rows))
    symbols = [replace(symbol, size=symbol.size * 0.62, width=symbol.width * 0.7) for symbol in usual]
    symbols[_FOUND_PEAT] = replace(symbols[_FOUND_PEAT], fill=appearance.INK)
    texts = _depths_written(rows) if len(rows) <= _MOST_LABELS else []
    layer = _locations(rows, "Probes", symbols, _probe_classes(rows), texts)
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
    size = _probe_size(count)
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


def short_probes(assessment: Assessment, case: str = "governing") -> Points | None:
    """The probes under their limit, with the worst labelled. Their own slopes can differ from the terrain's."""
    if (layer := factors(assessment, case, probes=True)) is None:
        return None
    symbols = [replace(symbol, size=1.4, urgent=False) for symbol in layer.symbols[: len(SHORT)]]
    classes = np.where(layer.classes < len(SHORT), layer.classes, -1)
    labels = [replace(label, diameter=1.4) for label in layer.labels[:1] if (classes >= 0).any()]
    return Points(
        title=SHORT_PROBES, symbols=symbols, places=layer.places, classes=classes, labels=labels, popups=layer.popups
    )


@once
def structures(assessment: Assessment) -> Points | None:
    """The elements, less the roads that are drawn as lines."""
    return elements(assessment, without=_drawn_roads(assessment))


def structure_ids(assessment: Assessment) -> list[str]:
    """The id of each of the ``structures``, in their order."""
    rows = _located(assessment, probes=False)
    return [] if rows.empty else rows["id"][~rows["id"].isin(_drawn_roads(assessment))].tolist()


def _drawn_roads(assessment: Assessment) -> list[str]:
    roads = gis.roads if (gis := assessment.site.gis) else None
    return roads.attributes["id"].tolist() if roads else []


def elements(assessment: Assessment, without: Sequence[str] = ()) -> Points | None:
    """The elements, by kind."""
    rows = _located(assessment, probes=False)
    rows = rows[~rows["id"].isin(without)] if without and len(rows) else rows
    if rows.empty:
        return None
    # "Turbine 3 access road" is a road, and "compound pond" a pond.
    words = sorted(_KINDS, key=lambda word: (word not in ("road|track", "pond|lagoon"), not word))
    matches = [rows["kind"].str.contains(word) for word in words]
    classes = np.select(matches, [list(_KINDS).index(word) for word in words])
    symbols = tuple(_KINDS.values())
    names = rows["label"].tolist() if len(rows) <= _MOST_LABELS else []
    layer = _locations(rows, "Infrastructure", symbols, classes, names)
    labels = [replace(label, rank=Rank.ELEMENT) for label in layer.labels]
    return replace(layer, labels=labels, stack=Stack.ELEMENTS)


def factors(
    assessment: Assessment, case: str = "governing", *, probes: bool, within: Bounds | None = None
) -> Points | None:
    """The probes or the elements by band, labelled with their factors. The worst has its name too."""
    rows = _probes_within(assessment, within) if probes else _located(assessment, probes=False)
    if rows.empty:
        return None
    rows = _as_judged(assessment, rows, case, probes=probes)
    size = _probe_size(len(rows)) * 1.15 if probes else 2.4
    symbols = band_symbols(assessment, case, size, ringed=not probes)
    title = f"{popups.factor_name(assessment)} at {'probes' if probes else 'infrastructure'}"
    layer = _locations(rows, title, symbols, _band_classes(rows))
    labelled = _worst_first(rows)
    worst = labelled[0]
    if len(rows) > _MOST_LABELS:
        short = min(max(len(layer.shortfalls), 1), _MOST_LABELS)
        labelled = labelled[:short]
    easting, northing = layer.places[worst].tolist()
    return replace(
        layer,
        labels=_factor_labels(assessment, rows, layer, labelled, probes=probes),
        unlabelled=len(rows) - len(labelled),
        note=_factor_note(assessment, case, probes=probes),
        focus=(easting, northing) if worst in layer.shortfalls else None,
        stack=Stack.POINTS if probes else Stack.ELEMENTS,
    )


def _as_judged(assessment: Assessment, rows: pd.DataFrame, case: str, *, probes: bool) -> pd.DataFrame:
    """The rows, with the factor to show as ``critical``, and its band."""
    if case != "governing":
        found = bands(rows[case], cases.limits(assessment.site.settings.analysis)[case])
        return rows.assign(critical=rows[case], band=np.where(rows["band"] == Band.NO_PEAT, rows["band"], found))
    if probes:
        return rows
    # An element is drawn as its whole part is judged, so that no green mark stands on works that fail.
    whole = assessment.of(Schedule).table.set_index("id")
    return rows.assign(critical=rows["id"].map(whole["factor"]), band=rows["id"].map(whole["band"]))


def _factor_labels(
    assessment: Assessment, rows: pd.DataFrame, layer: Points, worst_first: list[int], *, probes: bool
) -> list[Label]:
    """Labels for the rows at these positions. A probe that passes has its factor alone, unless it is the worst."""
    factors_written = popups.factors(rows["critical"].iloc[worst_first], assessment)
    values = popups.bounded("≤", factors_written, rows["depth_lower_bound"].iloc[worst_first])
    labels: list[Label] = []
    for point, value in zip(worst_first, values, strict=True):
        name, band = layer.names[point], BANDS[layer.classes[point]]
        is_worst = bool(value) and not labels
        if probes and band not in SHORT and not is_worst:
            rank, text = Rank.ORDINARY, value
        else:
            rank = Rank.WARNING if probes else Rank.ELEMENT
            text = f"{shortened(name)}: {value}" if value else name
        if text:
            easting, northing = layer.places[point].tolist()
            diameter, colour = layer.symbols[layer.classes[point]].diameter, LABEL_COLOURS.get(band, appearance.INK)
            labels.append(Label(text, easting, northing, rank, diameter, colour, vital=is_worst, point=point))
    return labels


def _factor_note(assessment: Assessment, case: str, *, probes: bool) -> str:
    """The sentence that says which factor a label gives."""
    analysis = assessment.site.settings.analysis
    if case != "governing":
        meaning = case_name(case).lower()
    elif not probes:
        meaning = "that of the part’s governing check"
    elif analysis.limit != analysis.undrained_limit:
        meaning = "that of the case which sets the band"
    else:
        meaning = "the lowest of the cases analysed"
    return f"At {'a probe' if probes else 'infrastructure'}, the {popups.factor_name(assessment).lower()} is {meaning}."


def band_symbols(assessment: Assessment, case: str, size: float, *, ringed: bool) -> list[Symbol]:
    """A marker for each band, worst first. One that falls short is never small, and lies over the rest."""
    return [
        Symbol(
            name,
            appearance.BAND_COLOURS[band],
            appearance.INK if band in SHORT else "#ffffff" if size > 1.2 else "",
            0.15 if band in SHORT else size / 18,
            marker=BAND_MARKERS[band],
            size=max(size * 1.1, 1.7) if band in SHORT else size,
            ringed=ringed,
            urgent=band in SHORT,
        )
        for band, name in band_names(assessment, case).items()
    ]


def band_names(assessment: Assessment, case: str = "governing") -> dict[Band, str]:
    """Each band as a legend gives it, worst first."""
    limits = cases.limits(assessment.site.settings.analysis)
    edges = set(limits.values()) if case == "governing" else {limits[case]}
    limit = formats.number(min(edges), 2) if len(edges) == 1 else "the limit"
    failure = formats.number(FAILURE, 2)
    return {
        Band.UNSTABLE: f"Unstable: under {failure}",
        Band.MARGINAL: f"Marginal: {failure} to under {limit}",
        Band.NOT_ASSESSED: "Not assessed",
        Band.ACCEPTABLE: f"Acceptable: {limit} or more",
        Band.NO_PEAT: f"No {assessment.soil}",
    }


@once
def pits(assessment: Assessment) -> Points | None:
    """The trial pits and boreholes."""
    rows = assessment.of(GroundInvestigation).pits
    if rows is None or (rows := rows.dropna(subset="easting")).empty:
        return None
    name = "Trial pit" if rows["type"].str.lower().isin(["", "trial pit", "tp"]).all() else "Trial pit or other hole"

    def describe(_: Assessment) -> Popups:
        fields = {
            "Type": popups.written(rows["type"]),
            "Date": popups.written(rows["date"], formats.date),
            "Final depth": popups.measured(rows["depth_m"], " m", 2),
            "Base of peat": popups.measured(rows["peat_base_m"], " m", 2),
            "Beneath the peat": popups.written(rows["beneath"]),
            "Water strike": popups.measured(rows["water_strike_m"], " m", 2),
        }
        return Popups(rows["pit"].tolist(), fields)

    symbol = Symbol(name, "#d6336c", "#ffffff", 0.15, marker="pit", size=2.2, urgent=True)
    return _tests("Trial pits", symbol, rows, rows["pit"].tolist(), describe)


@once
def vanes(assessment: Assessment) -> Points | None:
    """Each place with vane readings."""
    readings = assessment.of(GroundInvestigation).vanes
    if readings is None or (readings := readings.dropna(subset="easting")).empty:
        return None
    keys = ["id", "easting", "northing"]
    rows = readings.drop_duplicates(keys)

    def describe(_: Assessment) -> Popups:
        strengths, depths = popups.measured(readings["cu_kpa"], " kPa"), popups.measured(readings["depth_m"], " m", 2)
        lines = readings.assign(line=[f"{cu} at {depth}" for cu, depth in zip(strengths, depths, strict=True)])
        listed = lines.groupby(keys, sort=False)["line"].agg("\n".join).tolist()
        return Popups(rows["id"].tolist(), {"Peak strength": listed})

    symbol = Symbol("Shear vane", "#0b7fab", "#ffffff", 0.15, marker="P", size=2.1, urgent=True)
    return _tests("Shear vanes", symbol, rows, rows["id"].tolist(), describe)


def shortened(name: str, most: int = 36) -> str:
    """A name on one line, with its middle left out if it is too long for a label."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 11]}…{name[-10:]}"


def _tests(title: str, symbol: Symbol, rows: pd.DataFrame, names: list[str], describe: Describe) -> Points:
    places = _places(rows)
    if len(rows) > 200:
        symbol = replace(symbol, size=symbol.size * 0.6, width=0.1)
    rank = Rank.NAME if len(rows) <= 60 else Rank.ORDINARY
    labels = [
        Label(shortened(name), easting, northing, rank, symbol.size, symbol.fill)
        for name, (easting, northing) in zip(names[:_MOST_LABELS], places.tolist(), strict=False)
    ]
    return Points(
        title=title,
        symbols=[symbol],
        places=places,
        classes=np.zeros(len(rows), int),
        names=names,
        labels=labels,
        unlabelled=len(rows) - len(labels),
        popups=describe,
        stack=Stack.TESTS,
    )


def _locations(
    rows: pd.DataFrame, title: str, symbols: Sequence[Symbol], classes: Classes, texts: Sequence[str] = ()
) -> Points:
    """A layer of probes or elements. ``texts`` has a label for every row, or is empty."""
    places, names, its_bands = _places(rows), rows["label"].tolist(), rows["band"].tolist()
    labels = []
    for point, text in enumerate(texts):
        if text:
            easting, northing = places[point].tolist()
            diameter = symbols[classes[point]].diameter
            labels.append(Label(shortened(text), easting, northing, Rank.ORDINARY, diameter, point=point))
    short = [point for point in _worst_first(rows) if its_bands[point] in SHORT]
    return Points(
        title=title,
        symbols=symbols,
        places=places,
        classes=classes,
        names=names,
        shortfalls={point: f"{shortened(names[point])} ({its_bands[point]})" for point in short},
        labels=labels,
        unlabelled=len(rows) - len(texts),
        popups=_describe_probes if rows["group"].iloc[0] == "probes" else _describe_elements,
    )


def _band_classes(rows: pd.DataFrame) -> Classes:
    """The place of each row's band among the bands, from 0 for the worst."""
    return np.array([_BAND_INDEX[band] for band in rows["band"].tolist()], int)


def _worst_first(rows: pd.DataFrame) -> list[int]:
    """The positions of the rows by band and then by factor. Those with no factor come last.

    The band leads because a part may be held to another limit than a probe, so the lowest factor may not be the worst.
    """
    critical = rows["critical"].to_numpy(float)
    severity = np.where(np.isnan(critical), np.inf, _band_classes(rows))
    return list(np.lexsort((critical, severity)).tolist())


def located_ids(assessment: Assessment) -> set[str]:
    """The elements that have a symbol of their own."""
    rows = _located(assessment, probes=False)
    return set() if rows.empty else set(rows["id"])


def _describe(assessment: Assessment, *, probes: bool) -> Popups:
    rows = _located(assessment, probes=probes)
    bound = rows["depth_lower_bound"].tolist()
    sources = {"measured": "Measured", "terrain": "From the terrain", "base": "Of the base", "judged": "Judged"}
    # An element's popup is headed by the result for the whole part, which these must not be taken for.
    own = "" if probes else " on its design values"
    fields = {
        f"Band{own}": popups.written(rows["band"], str.capitalize),
        popups.factor_name(assessment) + own: popups.bounded("≤", popups.factors(rows["critical"], assessment), bound),
        "Kind": [] if probes else popups.written(rows["kind"], str.capitalize),
        "Survey": popups.written(rows["survey"]),
        **popups.coordinates(_places(rows)),
        f"{assessment.soil.capitalize()} depth": popups.bounded(
            "≥", popups.measured(rows["peat_depth_m"], " m", 2), bound
        ),
        "Base": ["Not reached" if stopped else "" for stopped in bound],
        "Slope": popups.measured(rows["slope_deg"], "°", 1),
        "Source of slope": popups.written(rows["slope_source"].map(sources)),
        "Material": popups.written(rows["material"]) if len(assessment.site.settings.materials) > 1 else [],
        "Undrained strength": popups.measured(rows["cu_kpa"].where(rows["governing"].notna()), " kPa"),
        **{case_name(case): popups.bounded("≤", popups.factors(rows[case], assessment), bound) for case in cases.CASES},
    }
    return Popups(rows["label"].tolist(), fields, () if probes else popups.register_links(rows["id"], assessment))


# Every layer of the same locations gives the same function, so the web maps write their popups once.
_describe_probes = partial(_describe, probes=True)
_describe_elements = partial(_describe, probes=False)


def _probes_within(assessment: Assessment, bounds: Bounds | None) -> pd.DataFrame:
    rows = _located(assessment, probes=True)
    if bounds is None or rows.empty:
        return rows
    places = _places(rows)
    inside = ((places >= bounds[:2]) & (places <= bounds[2:])).all(axis=1)
    return rows.take(np.flatnonzero(inside))


def _places(rows: pd.DataFrame) -> Array:
    """Rows of easting and northing."""
    return np.column_stack([rows["easting"].to_numpy(float), rows["northing"].to_numpy(float)])


@once
def _located(assessment: Assessment, *, probes: bool) -> pd.DataFrame:
    """The rows of the infinite slope's results that have coordinates: those of the probes, or all the others."""
    stability = assessment.find(Stability)
    if stability is None:
        return pd.DataFrame()
    rows: pd.DataFrame = stability.locations
    return rows[rows["easting"].notna() & ((rows["group"] == "probes") == probes)]


def _probe_size(count: int) -> float:
    """The size of a probe's marker in mm, which is smaller the more probes there are."""
    return float(np.interp(np.log10(count), [2.3, 3.0, 3.5, 4.5], [1.9, 1.45, 1.15, 0.65]))
