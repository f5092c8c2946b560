"""The worksheet items that the terrain, the desk study's layers and the laboratory can show."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from peatdocs.assessment.results import Work
from peatdocs.assessment.risk import derived
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.worksheet.known import Known
from peatdocs.formats import counted, number, percent
from peatdocs.inputs.schemes.base import Interval
from peatdocs.inputs.schemes.worksheet import WORDS, Fill, Item, plain

_ADVERSE = 2
"""The least rating that weak evidence may give. A lower one would pull the score down, though nobody has checked it."""
_ENOUGH_SAMPLES = 3
_NEARLY_ALL = 0.9
_TERRAIN = "Derived from the terrain"


def derive(item: Item, element: str, work: Work) -> Known | None:
    """The item's value at an element, from the maps or the laboratory. None if it is favourable on weak evidence."""
    assert item.fill
    layout = work.of(Layout)
    part = layout.by_id.get(layout.named(element))
    if part is None or not part.placed:
        return None
    match item.fill.source:
        case "slope shape":
            shape = derived.slope_shape(part, work)
            known = None if shape is None else _worded(item, shape, _TERRAIN, weak=False)
        case "break distance" | "catchment":
            known = _from_terrain(item, part, work)
        case "water content":
            known = _water_content(item.fill, part, work)
        case "drains":
            known = _drains(item, part, work)
        case _:
            known = _from_layers(item, part, work)
    if known is None or (known.weak and known.rating(item) < _ADVERSE):
        return None
    return replace(known, derived=True)


def _worded(item: Item, index: int, origin: str, *, weak: bool = True) -> Known:
    """One of the words that the item's source can give, as the scheme prints it."""
    assert item.fill
    rating = item.vocabulary[plain(WORDS[item.fill.source][index])]
    assert rating is not None
    return Known(Interval(), origin, words=item.words[rating][0], weak=weak)


def _from_layers(item: Item, part: Part, work: Work) -> Known | None:
    """An item's worst word if a layer shows the thing nearby, or its first for a failure elsewhere on the site."""
    assert item.fill
    if (seen := derived.sighting(item.fill.source, part, work)) is None:
        return None
    origin = f"Derived from {seen.origin}"
    if seen.distance_m <= item.fill.within_m:
        return _worded(item, -1, origin)
    return _worded(item, 0, origin) if item.fill.source == "failures" and seen.on_site else None


def _drains(item: Item, part: Part, work: Work) -> Known | None:
    """An item's first word if over half of the drains nearby cross the slope, and its second if nearly all do."""
    assert item.fill
    share = derived.share_across_slope(part, item.fill.within_m, work)
    if share is None or share <= 0.5:
        return None
    origin = f"Derived: {percent(share)} of the mapped drains within {number(item.fill.within_m)} m cross the slope"
    return _worded(item, int(share >= _NEARLY_ALL), origin)


def _from_terrain(item: Item, part: Part, work: Work) -> Known | None:
    """The catchment above a part in ha, or its distance to a convex break of slope in m."""
    assert item.fill
    if not work.ran("geomorphology"):
        return None
    from peatdocs.assessment.terrain.geomorphology import Geomorphology

    ground = work.of(Geomorphology)
    if (row := ground.of(part.id)) is None:
        return None
    if item.fill.source == "catchment":
        area, origin = row["area_ha"], _TERRAIN
        if row["cut_off"]:
            origin += ", which ends before the catchment does"
        return Known(Interval.between(area, area), origin, weak=row["cut_off"] or not ground.fine)
    searched, distance = ground.searched_m(part.id), row["break_m"]
    if not math.isnan(distance):
        return Known(Interval.between(distance, distance), _TERRAIN, weak=distance > searched or not ground.fine)
    # To find no break is an answer only if the search went beyond every distance that the scheme tells apart.
    beyond = Interval(over=math.floor(searched))
    if sum(band.overlaps(beyond) for band in item.bands or ()) > 1:
        return None
    return Known(beyond, f"{_TERRAIN}, which shows no break that near", weak=not ground.fine)


def _water_content(fill: Fill, part: Part, work: Work) -> Known | None:
    """The range of the samples of peat from the holes near a part, or from one that has the part's own name."""
    if not work.ran("laboratory"):
        return None
    import shapely

    from peatdocs.assessment.investigation.laboratory import DRIEST_PEAT_PERCENT, Laboratory

    tests, tables = work.of(Laboratory).results, work.site.tables
    names = {part.id}
    for holes, key in ((tables.get("trial_pits"), "pit"), (tables.get("probes"), "id")):
        if holes is not None:
            single = holes.drop_duplicates(key, keep=False).dropna(subset="easting")
            points = shapely.points(single[["easting", "northing"]].to_numpy(float))
            names |= set(single[key][np.asarray(shapely.dwithin(part.outline, points, fill.within_m))])
    wanted = tests["in_peat"] & ~tests["remoulded"] & tests["id"].isin(names)
    values: pd.Series[float] = tests["moisture_percent"][wanted]
    count = int(values.count())
    known = Known.of(values, f"Derived from {counted(count, 'sample')} of peat within {number(fill.within_m)} m")
    doubtful = bool((values < DRIEST_PEAT_PERCENT).any())
    return known and replace(known, weak=count < _ENOUGH_SAMPLES or doubtful)
