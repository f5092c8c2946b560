"""The sections of floating roads, typed or mapped, without and with the weak layer."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.results import Check, Need, Work
from peatdocs.assessment.sections.analyses import analyse
from peatdocs.assessment.sections.generated import CHARACTERISTIC
from peatdocs.assessment.sections.study import Study
from peatdocs.cache import Cache
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.sections.floating_road import Geogrid, Road, Stratum, road_section
from peatdocs.calc.sections.model import Soil
from peatdocs.inputs.field_data.row_findings import Row, place_of, records
from peatdocs.inputs.sections import MOST_SECTIONS, SectionFile, soil_of
from peatdocs.inputs.settings import Settings

_STEEPEST_DEG = 45.0
"""A road on this slope or more gets no section, and is not assessed."""
_MOST_ROADS = MOST_SECTIONS // 2
"""A road may have two sections: one without the weak layer, and one with it."""


def chosen(work: Work) -> tuple[list[Row], list[Check]]:
    """The rows of the floating roads that get a section, and a check for each that needs one and cannot have it."""
    floating = work.find(FloatingRoads)
    rows: list[Row] = []
    skipped: list[Check] = []
    for row in records(floating.to_section) if floating else ():
        if row["slope_deg"] >= _STEEPEST_DEG:
            why, remedy = f"it is on a slope of {_STEEPEST_DEG:g}° or more", "Check its slope."
        elif len(rows) == _MOST_ROADS:
            why = f"only the {_MOST_ROADS} roads with the lowest factors are given one"
            remedy = "Leave out the sections of the roads that do not govern."
        else:
            _report_geogrids(row, work)
            rows.append(row)
            continue
        message = f"{row['id']} has no section, since {why}."
        work.findings.warning("road-section-skipped", message, **place_of(row, "section", remedy))
        need = Need.SECTION
        skipped.append(Check(need.value, row["id"], math.nan, math.nan, Band.NOT_ASSESSED, row["part"], need, remedy))
    return rows, skipped


def generate(rows: Iterable[Row], settings: Settings) -> Iterator[tuple[str, bool, SectionFile]]:
    """The sections of some floating roads, each with its road's id and whether it has the weak layer.

    Only the place that governs a road gets a second section with that layer.
    """
    for row in sorted(rows, key=lambda row: (row["mapped"], row["line"] or 0)):
        for weak in (False, True) if row["governs"] else (False,):
            yield row["id"], weak, _source(row, settings, weak=weak)


def study_of(road: str, source: SectionFile, settings: Settings, kept: Cache, *, weak: bool) -> Study:
    """Analyse a road's section. It stays on characteristic values even under Eurocode 7, as its other checks do."""
    runs = tuple(analyse(source, CHARACTERISTIC, settings.sections.slices, kept))
    return Study(source, runs, road=road, weak=weak)


def falls_short(row: Row, work: Work) -> bool:
    """Whether a road's section would fall short on other ground. It is only a trial, and is not reported."""
    if row["slope_deg"] >= _STEEPEST_DEG:
        return False
    settings = work.site.settings
    source = _source(row | {"governs": False}, settings, weak=False)
    return study_of(row["id"], source, settings, work.cache, weak=False).band in SHORT


def _geogrids(row: Mapping[str, Any]) -> int:
    """How many geogrids the section has: none unless they have a strength, and fill with friction to grip them."""
    described = row["geogrids"] > 0 and row["geogrid_strength_kn_m"] > 0
    gripped = row["fill_m"] > 0 and row["fill_friction_angle_deg"] > 0
    return int(row["geogrids"]) if described and gripped else 0


def _report_geogrids(row: Row, work: Work) -> None:
    """Warn if a row seems meant to have geogrids, but gives too little for its section to have any."""
    meant = row["geogrids"] > 0 or (math.isnan(row["geogrids"]) and row["geogrid_strength_kn_m"] > 0)
    if meant and row["governs"] and not _geogrids(row):
        message = f"The section of {row['id']} has no geogrid, which needs a number, a strength and fill to grip it."
        remedy = "Give geogrids, geogrid_strength_kn_m and fill_friction_angle_deg."
        work.findings.warning("geogrid-off-ground", message, **place_of(row, "geogrids", remedy))


def _source(row: Mapping[str, Any], settings: Settings, *, weak: bool) -> SectionFile:
    """The section across a floating road at one row's place, as if it had been read from a file."""
    rules, layer = settings.floating_roads, settings.weak_layer
    peat = soil_of(row["material"], settings.materials[row["material"]], drained=False)
    # One strength for the whole depth, as in the road's other checks.
    peat = replace(peat, cohesion=float(row["cu_kpa"]), cohesion_gradient=0.0)
    crust = replace(peat, name="crust", cohesion=float(row["crust_cu_kpa"]))
    supposed = replace(peat, name="weak layer", cohesion=min(peat.cohesion, layer.cu_kpa))
    road = road_of(row, settings)
    section = road_section(
        road,
        Stratum(peat, row["peat_depth_m"]),
        slope_deg=row["slope_deg"],
        crust=Stratum(crust, row["crust_m"]),
        weak_layer=Stratum(supposed, layer.thickness_m) if weak else None,
    )
    fill_m = 0.0 if road.fill_is_load else row["fill_m"]
    # A slip must be as deep as the fill, so that the search looks past the ravelling of its sides. With little or no
    # fill, the least depth is the usual twentieth of the soil's thickness.
    least_depth = max(fill_m, (fill_m + row["peat_depth_m"]) / 20)
    id_suffix, title_suffix = ("-weak", ", with a weak layer") if weak else ("", "")
    return SectionFile(
        id=f"road-{row['id']}{id_suffix}",
        title=f"Floating road {row['id']}{title_suffix}",
        file=row["file"],
        line=place_of(row).get("line"),
        section=section,
        methods=_methods(row, settings),
        limit=rules.acceptable_fos_weak if weak else rules.acceptable_fos,
        dilation=settings.sections.dilation,
        least_depth=least_depth,
    )


def _methods(row: Mapping[str, Any], settings: Settings) -> tuple[str, ...]:
    """The methods for one road's section.

    Finite elements are slow, so they are left out where the place does not govern its road. ``analyse`` still adds them
    if the geometry calls for them.
    """
    methods = tuple(dict.fromkeys(settings.sections.methods))
    by_slices = tuple(each for each in methods if each != "fe")
    return methods if row["governs"] or not by_slices else by_slices


def road_of(row: Mapping[str, Any], settings: Settings) -> Road:
    """The road that a row describes: its fill, factored live load and geogrids. Fill with no φ′ acts as a load."""
    shape = settings.sections
    fill = Soil("fill", row["fill_unit_weight_kn_m3"], 0.0, row["fill_friction_angle_deg"])
    return Road(
        fill=Stratum(fill, row["fill_m"]),
        width=row["width_m"],
        side_slope=shape.road_side_slope,
        live_load=row["live_load_kpa"] * settings.floating_roads.live_load_factor,
        load_width=shape.road_load_width_m if math.isnan(row["load_width_m"]) else row["load_width_m"],
        geogrid=Geogrid(_geogrids(row), row["geogrid_strength_kn_m"], shape.geogrid_interaction),
        fill_is_load=math.isnan(row["fill_friction_angle_deg"]),
    )
