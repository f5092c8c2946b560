"""The bunds of spoil areas and of ponds. Each that is fully described is analysed on a generated section."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.earthworks.with_soils import bank_demand, footprint_of, gather, spoil_in_soils, with_lone_value
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SOIL
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Check, Need, Result, Work
from peatdocs.assessment.works.footing import ALIKE_DEG, ALIKE_M
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.naming import Naming, for_parts
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.soils_there import InSoils, element_in_soils
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.analysis import AnalysisSettings

if TYPE_CHECKING:
    from peatdocs.assessment.sections.study import Study

_BUNDED = re.compile(r"(?<!no )(?<!non-)\b(bund(ed|s)?|embank(ed|ment))\b", re.IGNORECASE)
"""Words in a pond's kind or use that say it has a bund. "No bund" and "non-bunded" do not match."""
_DESIGN = ("height_m", "crest_width_m", "side_slope", "fill_material")
"""The columns that every bund must have, whatever it holds."""
_WORDS = {
    "height_m": "height",
    "crest_width_m": "crest width",
    "side_slope": "side slope",
    "fill_material": "fill",
    "spoil_material": "kind of spoil",
    "length_m": "length of spoil behind it",
    "water_depth_m": "depth of water",
}
"""What the report calls each column that a bund must have."""
_GROUND = ["peat_depth_m", "depth_lower_bound", "slope_deg", "material", *SOIL]
"""The columns that describe the ground at one place under a bund."""
_BLANK: Row = {
    **dict.fromkeys(("height_m", "crest_width_m", "side_slope", "water_depth_m", "length_m"), math.nan),
    "fill_material": "",
    "spoil_material": "",
    "founded": False,
    "crest_load_kpa": 0.0,
}
"""The design of a bund of which nothing is given. A row of ``bunds.csv`` is laid over it."""
_RESULTS = ["id", "holds", "fos", "limit", "band", "held_m", *_BLANK, "peat_depth_m", "slope_deg", "remedy"]
_UNPUBLISHED = ("part", "depth_lower_bound", "soil_in_doubt", "file", "line")
_NEARLY_PARALLEL = 0.9
"""The greatest gradient of the ground, as a share of the outer face's. At 1 the face would never meet the ground."""


@dataclass(frozen=True)
class Bunds(Result):
    """Every bund that the site is known to have."""

    bunds: pd.DataFrame
    """Each one's design, governing ground, factor and ``band``. If it has no factor, ``remedy`` says what to give."""
    studies: tuple[Study, ...]
    """The governing section of each bund that could be analysed."""
    unknown: tuple[str, ...]
    """The ponds of which no input says whether they have a bund."""
    named: Mapping[str, tuple[str, ...]]
    """For each bund, the parts that its id names (``Pond 1 east`` names ``Pond 1``), and any on the same ground."""
    places: Mapping[str, list[Row]]
    """For each bund, the ground at every place where it was tried."""
    doubting: Mapping[str, list[Row]]
    """For each bund, its typed ground in the other soils that are given there, which can only put a pass in doubt."""

    def would_pass(self, name: str, places: list[Row], work: Work) -> bool:
        """Whether a bund that was analysed could be analysed on other ground, and would pass there."""
        from peatdocs.assessment.sections import bunds  # A site with no bund to analyse needs no solver.

        (bund,) = (dict(each.origin.facts) for each in self.studies if each.origin and each.origin.facts["id"] == name)
        return not any(_remedies(bund, places)) and bunds.study_of(bund, places, work).band is Band.ACCEPTABLE

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``bunds.csv``, if there are any."""
        return {"bunds": self.bunds[_RESULTS]} if len(self.bunds) else {}

    def checks(self) -> Iterator[Check]:
        """A check for each bund. One that does not pass also counts for the parts that the bund is named after."""
        for row in records(self.bunds):
            factor, limit, band = row["fos"], row["limit"], Band(row["band"])
            check = Check(Need.BUND.value, row["id"], factor, limit, band, row["part"], Need.BUND, row["remedy"])
            yield from for_parts(check, self.named.get(row["id"], ()))

    def reservations(self) -> list[Reservation]:
        """A reservation for the bunds that pass on peat whose base the probe did not reach."""
        passing = (row for row in records(self.bunds) if row["band"] == Band.ACCEPTABLE)
        return Reservation.at((row["id"] for row in passing if row["depth_lower_bound"]), "base-not-reached")

    def recommendations(self) -> list[Recommendation]:
        """Advice to check the ponds that may have a bund. The sections and the schedule advise on the known bunds."""
        return Recommendation.at(self.unknown, "check-any-bund", Priority.DESIGN)


def assess(work: Work) -> Bunds | None:
    """Find the site's bunds, and analyse each that is fully described.

    A bund is known from a ``bunded`` spoil area, from a pond whose kind says so, or from a row of ``bunds.csv``.
    """
    layout = work.of(Layout)
    designs = {layout.named(row["id"]) or row["id"]: row for row in _rows(work, "bunds")}
    areas = {row["part"]: row for row in records(gather(work, "spoil"))} if "spoil" in work.site.tables else {}
    ponds = [part for part in layout.parts if part.is_pond and part.id not in areas]
    names = [name for name, area in areas.items() if area["kind"] == "bunded"]
    names += [part.id for part in ponds if _BUNDED.search(f"{part.kind} {part.use}")]
    # A height of 0 says that a pond is wholly dug, and has no bund.
    names += [name for name, row in designs.items() if row["height_m"] != 0]
    ground = {name: _places(layout.by_id.get(name), areas.get(name), work) for name in dict.fromkeys(names)}
    found = [_assessed(name, designs.get(name), areas.get(name), ground[name], work) for name in ground]
    unknown = tuple(part.id for part in ponds if part.id not in designs and part.id not in names)
    if not (found or unknown):
        return None
    table = pd.DataFrame([row for row, _ in found], columns=[*_RESULTS, *_UNPUBLISHED])
    naming = Naming(work)
    named = {row["id"]: naming.parts(row["id"]) for row, _ in found}
    places = {name: each.counting for name, each in ground.items()}
    doubting = {name: each.doubting for name, each in ground.items()}
    return Bunds(table, tuple(study for _, study in found if study), unknown, named, places, doubting)


def _rows(work: Work, table: str) -> list[Row]:
    return records(work.site.tables[table]) if table in work.site.tables else []


def _assessed(name: str, design: Row | None, area: Row | None, ground: InSoils, work: Work) -> tuple[Row, Study | None]:
    """A bund's row of results and its section. One that cannot be analysed gets a warning, and has no section."""
    part = work.of(Layout).by_id.get(name)
    bund = _described(name, part, design, area, work)
    places, doubting = ground
    remedy = " ".join(_remedies(bund, places)) if part else "Give it the id of a pond or of a spoil area."
    if remedy:
        message = f"The bund at {name} could not be analysed, so it is not assessed."
        missing = _missing(bund) if part else []
        columns = f" That is {formats.listed(missing)} in bunds.csv." if missing else ""
        work.findings.warning(
            "bund-not-assessed", message, file=bund["file"], line=bund["line"], id=name, remedy=remedy + columns
        )
        return bund | {"fos": math.nan, "limit": math.nan, "band": Band.NOT_ASSESSED.value, "remedy": remedy}, None
    from peatdocs.assessment.sections import bunds, cuttings  # A site with no bund to analyse needs no solver.

    study = bunds.study_of(bund, places, work)
    assert study.origin
    remedy = cuttings.REVIEW if study.band is Band.NOT_ASSESSED else ""
    outcome = {"fos": study.factor, "limit": study.limit, "band": study.band.value, "remedy": remedy}
    if doubting and study.band is Band.ACCEPTABLE:
        outcome["soil_in_doubt"] = bunds.study_of(bund, doubting, work).band in SHORT
    return bund | study.origin.facts["ground"] | outcome, study


def _described(name: str, part: Part | None, design: Row | None, area: Row | None, work: Work) -> Row:
    """A bund's design, with what it ``holds`` (water or spoil) and the depth of that, ``held_m``.

    If no length of spoil is given, that of a mapped area is taken as its greatest width, running down the slope.
    """
    given = {key: value for key, value in (design or {}).items() if not pd.isna(value)}
    where = design or ({"file": part.file, "line": part.line} if part else {})
    bund: Row = _BLANK | given | {"id": name, "part": name if part else "", "soil_in_doubt": False}
    bund |= {"file": where["file"], "line": where["line"]}
    if area is None and not (part and part.stores_spoil):
        return bund | {"holds": "water", "held_m": bund["water_depth_m"], "spoil_material": ""}
    outlined = footprint_of(part, work.of(Layout)) if part else None
    if outlined and math.isnan(bund["length_m"]):
        import shapely

        bund["length_m"] = 2 * float(shapely.minimum_bounding_radius(outlined.drawn))
    return bund | {"holds": "spoil", "held_m": area["placed_depth_m"] if area else math.nan}


def _missing(bund: Row) -> list[str]:
    """The columns of ``bunds.csv`` that this bund needs and does not have."""
    for_contents = ("spoil_material", "length_m") if bund["holds"] == "spoil" else ("water_depth_m",)
    return [key for key in (*_DESIGN, *for_contents) if bund[key] == "" or pd.isna(bund[key])]


def _remedies(bund: Row, places: list[Row]) -> Iterator[str]:
    """A sentence for each thing that must be given or changed before the bund can be analysed. None if it can be."""
    if missing := _missing(bund):
        yield f"Give its bund’s {formats.listed(_WORDS[key] for key in missing)} in the table of bunds."
    if bund["holds"] == "spoil" and math.isnan(bund["held_m"]):
        yield "Give the depth to be placed behind it in the table of spoil."
    if bund["held_m"] > bund["height_m"]:
        yield f"Raise its bund to hold the {formats.number(bund['held_m'])} m of {bund['holds']} behind it."
    if not places:
        yield "Give its depth and slope."
    if any(place["peat_depth_m"] > 0 and not _has_strength(place) for place in places):
        yield "Give its soil a strength."
    steepest = max((place["slope_deg"] for place in places), default=0.0)
    if bund["side_slope"] * math.tan(math.radians(steepest)) > _NEARLY_PARALLEL:
        yield f"Steepen or move its bund, whose outer face would barely meet ground at {steepest:.0f}°."


def _has_strength(place: Row) -> bool:
    return bool(place["cu_kpa"] > 0 or place["cohesion_kpa"] + place["friction_angle_deg"] > 0)


def _places(part: Part | None, area: Row | None, work: Work) -> InSoils:
    """The ground on which to analyse a bund: as it is typed, and at the worst places that are mapped under its part.

    A place is left out if another is as bad, since each takes a section of its own.
    """
    if part is None:
        return InSoils([], [])
    typed = list(_typed_ground(part, area, work))
    found = [*(_ground(row) for soils in typed for row in soils.counting), *_mapped_ground(part, area, work)]
    kept: list[Row] = []
    # The deepest and steepest come first, since a place is compared only with those that are kept before it.
    for place in sorted(found, key=lambda place: -place["peat_depth_m"] - place["slope_deg"]):
        if not any(_covers(earlier, place) for earlier in kept):
            kept.append(place)
    doubting = (_ground(row) for soils in typed for row in soils.doubting if row["peat_depth_m"] > 0)
    return InSoils(kept, [place for place in doubting if not any(_covers(each, place) for each in kept)])


def _typed_ground(part: Part, area: Row | None, work: Work) -> Iterator[InSoils]:
    """A part's row of spoil and its row as an element, if they have a depth and a slope, in the soils there.

    Spoil with no outline of its own stands anywhere in the store that holds it, so what is typed for that counts too.
    """
    stability, store = work.find(Stability), work.of(Layout).by_id.get(part.within)
    names = [part.id]
    if store and part.drawn is None and not all(math.isnan(store.typed(key)) for key in ("peat_depth_m", "slope_deg")):
        names.append(store.id)
    if area and not math.isnan(area["peat_depth_m"] + area["slope_deg"]):
        yield spoil_in_soils(area, work)
    for row in records(stability.elements[stability.elements["id"].isin(names)]) if stability else ():
        if not math.isnan(row["peat_depth_m"] + row["slope_deg"]):
            yield element_in_soils(row, work)


def _ground(row: Row) -> Row:
    return {key: row[key] for key in _GROUND}


def _mapped_ground(part: Part, area: Row | None, work: Work) -> list[Row]:
    """The worst places that were sampled under a part.

    A cu that is typed for its spoil area caps theirs, and a material that the area names is tried there too.
    """
    layout, settings = work.of(Layout), work.site.settings
    mapped = footprint_of(part, layout) or (part if layout.rests_on_ground(part) else None)
    if mapped is None or mapped.id not in layout.footings:
        return []
    samples = layout.footings[mapped.id].samples[_GROUND]
    samples = (with_lone_value(samples, area) if area else samples).dropna(subset=["peat_depth_m", "slope_deg"])
    if area and area["own_cu"]:
        samples = samples.assign(cu_kpa=np.fmin(samples["cu_kpa"], area["cu_kpa"]))
    if area and area["names_material"]:
        samples = pd.concat([samples, samples.assign(**{key: area[key] for key in ("material", *SOIL)})])
    return _worst(samples, settings.analysis)


def _worst(samples: pd.DataFrame, analysis: AnalysisSettings) -> list[Row]:
    """The places with the lowest factor, the steepest slope and the deepest peat, and the deepest of the weakest.

    Then come those where a bank is likeliest to slip: for its cu, and in each material, whose drained strengths differ.
    """
    samples = samples.round({"peat_depth_m": 3, "slope_deg": 3}).reset_index(drop=True)
    slope = np.minimum(samples["slope_deg"], cases.STEEPEST_DEG)
    factors = cases.factors(analysis, cases.SoilValues.of_rows(samples), samples["peat_depth_m"], slope)
    demand = bank_demand(samples)
    samples = samples.assign(factor=cases.governing(factors), demand=demand, for_cu=demand / samples["cu_kpa"])
    in_peat = samples[samples["peat_depth_m"] > 0]
    worst_first = (
        samples.sort_values("factor"),
        samples.sort_values(["slope_deg", "peat_depth_m"], ascending=False),
        samples.sort_values(["peat_depth_m", "slope_deg"], ascending=False),
        in_peat.sort_values(["cu_kpa", "peat_depth_m", "slope_deg"], ascending=[True, False, False]),
        in_peat.sort_values(["for_cu", "peat_depth_m"], ascending=False),
        *(soil.sort_values(["demand", "peat_depth_m"], ascending=False) for _, soil in in_peat.groupby("material")),
    )
    return [row for ordered in worst_first for row in records(ordered[_GROUND][:1])]


def _covers(first: Row, second: Row) -> bool:
    """Whether the first place is as bad as the second: the same soil, no stronger, and about as deep and as steep."""
    return bool(
        first["material"] == second["material"]
        and not first["cu_kpa"] > second["cu_kpa"]  # Unlike <=, this holds for a soil that has no cu.
        and first["peat_depth_m"] >= second["peat_depth_m"] - ALIKE_M
        and first["slope_deg"] >= second["slope_deg"] - ALIKE_DEG
    )
