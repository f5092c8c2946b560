"""The faces of excavations: the safe vertical height, the factors without and with a crack, and the steepest batter."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pydantic import TypeAdapter

from peatdocs import formats
from peatdocs.assessment.advice import MOST_SINGLY, Priority, Recommendation, Reservation
from peatdocs.assessment.earthworks.cut_ground import on_their_ground, slope_behind
from peatdocs.assessment.earthworks.with_soils import gather, report_gaps
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.results import Check, Result, Work
from peatdocs.assessment.works.naming import Naming, for_parts
from peatdocs.calc import excavation, infinite_slope
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.bands import SHORT, Band, band, bands
from peatdocs.calc.excavation import BatteredFace, CrackedFace, FloodedCrack
from peatdocs.inputs.field_data.row_findings import Row, places, records
from peatdocs.inputs.settings import Settings

_COLUMNS = [
    *("id", "safe_height_m", "fos_moment", "fos_horizontal", "governing", "limit", "band", "steepest_deg"),
    *("fos_sliding", "face_height_m", "face_angle_deg", "ground_slope_deg", "material", "cu_kpa", "unit_weight_kn_m3"),
    *("circle_x_m", "circle_y_m", "circle_radius_m", "element", "file", "line"),
    *("fos_cracked", "crack_depth_m", "cracked_height_m"),
]
_FOUND = ["fos_moment", "fos_horizontal", "fos_cracked", "circle_x_m", "circle_y_m", "circle_radius_m", "steepest_deg"]
"""The columns that come from the searches."""
_SEARCH_TOLERANCE = 0.02
"""How far two searches over circles may differ, as a share of the factor."""


@dataclass(frozen=True)
class _Searches:
    """The results of the searches on one face. It has no slips unless the face has both a height and an angle."""

    uncracked: BatteredFace | None = None
    cracked: CrackedFace | None = None
    steepest_deg: float = math.nan


_SEARCHES = TypeAdapter(_Searches)


@dataclass(frozen=True)
class Cuts(Result):
    """The faces of the excavations, each checked in the short term without and with a tension crack."""

    faces: pd.DataFrame
    """The inputs and results of each face. ``fos_sliding`` is of the whole slope behind it, and ``steepest_deg`` is the
    steepest batter that would pass. ``owner`` is the part that it is plainly a side of, by its element or its id.
    ``likely_owner`` also allows an id that leaves a doubt, and so can only count against a part. :func:`_judged`
    describes the columns that are true or false."""
    slips: Mapping[str, BatteredFace]
    """The critical circle of each face that was assessed, by id."""
    limit: float
    divisor: float
    """What the partial factors of the governing combination divide a factor by: 1 under a global factor."""
    cracked: Mapping[str, CrackedFace]
    """The critical slip of the same faces, with a tension crack full of water."""
    no_crack_reason: str
    """The engineer's reason why no crack can fill with water. If there is one, the cracked factor does not count."""
    named: Mapping[str, tuple[str, ...]]
    """For each face, its part and any on the same ground, or else the parts that its id names, like ``T1 north``."""

    @property
    def assessed(self) -> pd.DataFrame:
        """The faces that have a factor, lowest first."""
        return self.faces.dropna(subset="governing").sort_values("governing", kind="stable")

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``cuts.csv``."""
        return {"cuts": self.faces[_COLUMNS]}

    def checks(self) -> Iterator[Check]:
        """A check for each face, and one more for the slope behind it if that falls short as an infinite slope.

        The second is needed because circles overrate a long slide.
        """
        for row in records(self.faces):
            remedy = "Give the height and angle of the face." if row["band"] == Band.NOT_ASSESSED else ""
            name, part, named = row["id"], row["part"], self.named.get(row["id"], ())
            face = Check("Cut face", name, row["governing"], self.limit, Band(row["band"]), part, remedy=remedy)
            yield from for_parts(face, named)
            if row["slides"]:
                factor = row["fos_sliding"]
                behind = Check("Slope behind a cut face", name, factor, self.limit, band(factor, self.limit), part)
                yield from for_parts(behind, named)

    def owners(self) -> Mapping[str, str]:
        """The part that each face is plainly a side of."""
        return {row["id"]: row["owner"] for row in records(self.faces) if row["owner"]}

    @property
    def sides(self) -> "pd.Series[str]":
        """For each face, the part that it must answer for: its owner, or a likely one that has no face of its own."""
        owners, likely = self.faces["owner"], self.faces["likely_owner"]
        return owners.where((owners != "") | likely.isin(owners), likely)

    def reservations(self) -> list[Reservation]:
        """A reservation for the faces that are in a better band because the crack does not count."""
        return Reservation.at(self.faces["id"][self.faces["spared"]], "crack-left-out")

    def recommendations(self) -> Iterator[Recommendation]:
        """Advice for the faces that fall short or lack data, and a precaution for digging any face."""
        faces = self.faces
        short = self.assessed[self.assessed["band"].isin(SHORT)]
        mendable = short.dropna(subset="steepest_deg")
        if len(mendable) > MOST_SINGLY:
            yield Recommendation("flatten-faces", Priority.DESIGN, tuple(mendable["id"]))
        else:
            for face in records(mendable):
                angles = {"from_deg": face["face_angle_deg"], "to_deg": face["steepest_deg"]}
                yield Recommendation("flatten-face", Priority.DESIGN, (face["id"],), angles)
        yield from Recommendation.at(faces["id"][faces["needs_support"]], "support-face", Priority.DESIGN)
        yield from Recommendation.at(faces["id"][faces["band"] == Band.NOT_ASSESSED], "settle-face", Priority.DESIGN)
        yield Recommendation("keep-crests-clear", Priority.PRECAUTION, near=tuple(faces["id"]))


def assess(work: Work) -> Cuts:
    """Analyse the faces, and warn of what they lack."""
    result = analysed(work)
    _report(result, work)
    return result


def analysed(work: Work) -> Cuts:
    """Analyse each face, on design values under Eurocode 7. It records no findings, so other steps may call it too."""
    return _of_rows(gather(work, "cuts"), work)


def falls_short(typed: Row, slope_deg: float, work: Work) -> bool:
    """Whether a typed face, or the slope behind it, would fall short on this slope, in any soil that is given there."""
    trial = _of_rows(pd.DataFrame([typed | {"ground_slope_deg": slope_behind(typed, slope_deg)}]), work)
    return bool(trial.faces["soil_in_doubt"].any()) or any(check.band in SHORT for check in trial.checks())


def _of_rows(typed: pd.DataFrame, work: Work) -> Cuts:
    settings, naming = work.site.settings, Naming(work)
    limit, divisor = limit_of(settings), divisor_of(settings)
    named = {row["id"]: naming.parts(row["part"] or row["id"]) for row in records(typed)}
    owners = [row["part"] or naming.side_of(row["id"]) for row in records(typed)]
    likely = [owner or naming.may_be_side_of(name) for owner, name in zip(owners, typed["id"], strict=True)]
    rows = on_their_ground(typed.assign(owner=owners, likely_owner=likely), named, work)
    weight = rows["unit_weight_kn_m3"]
    water = settings.analysis.water_unit_weight_kn_m3
    soil = {"cu": rows["cu_kpa"] / divisor, "unit_weight": weight}
    rows = rows.assign(
        limit=limit,
        # On the characteristic strength, since a factored one would make the crack shallower.
        crack_depth_m=excavation.crack_depth(cu=rows["cu_kpa"], unit_weight=weight, height=rows["face_height_m"]),
        cracked_height_m=excavation.cracked_vertical_height(water_unit_weight=water, limit=limit, **soil),
        safe_height_m=excavation.safe_vertical_height(
            cohesion=rows["cu_kpa"], unit_weight=weight, factor=settings.cuts.safe_height_factor
        ),
        fos_sliding=infinite_slope.undrained(depth=rows["face_height_m"], slope_deg=rows["ground_slope_deg"], **soil),
    )
    searches = [_searches(row, divisor, work) for row in records(rows)]
    reason = settings.cuts.no_crack_reason or ""
    searched = pd.DataFrame(map(_values, searches), columns=_FOUND, dtype=float)
    rows = _in_worst_soil(_judged(rows.join(searched), limit, reason))
    found = {name: searches[trial] for name, trial in zip(rows["id"], rows.index, strict=True)}
    slips = {name: each.uncracked for name, each in found.items() if each.uncracked}
    cracked = {name: each.cracked for name, each in found.items() if each.cracked}
    return Cuts(rows.reset_index(drop=True), slips, limit, divisor, cracked, reason, named)


def limit_of(settings: Settings) -> float:
    """The lowest acceptable factor for a face."""
    return settings.cuts.acceptable_fos or settings.analysis.limit


def divisor_of(settings: Settings) -> float:
    """With φ = 0 every factor is proportional to cu/γ, so one number stands for a combination's partial factors."""
    return max(each.cu * each.permanent for each in cases.combinations(settings.analysis).values())


def standing_height(ground: pd.DataFrame, settings: Settings) -> Array:
    """The tallest vertical face that would pass in each row's soil, in m, with a flooded crack if that counts.

    It is for a face that nobody has designed, so a lower limit that is set for those that are does not apply.
    """
    cu, weight = ground["cu_kpa"] / divisor_of(settings), ground["unit_weight_kn_m3"]
    limit = max(limit_of(settings), settings.analysis.undrained_limit)
    if settings.cuts.no_crack_reason:
        unit_face = excavation.battered_face(cu=1.0, unit_weight=1.0, height=1.0, face_angle_deg=90.0)
        return floats(min(unit_face.moment, unit_face.horizontal) * cu / (weight * limit))
    water = settings.analysis.water_unit_weight_kn_m3
    return excavation.cracked_vertical_height(cu=cu, unit_weight=weight, water_unit_weight=water, limit=limit)


def _in_worst_soil(trials: pd.DataFrame) -> pd.DataFrame:
    """Each face's trial with the lowest factor, with a batter that passes in all, or else ``needs_support``.

    It has ``soil_in_doubt`` if it falls short in a trial that does not count.
    """
    doubted = trials["id"][~trials["counts"] & (trials["band"].isin(SHORT) | trials["slides"])]
    trials = trials[trials["counts"]].assign(soil_in_doubt=trials["id"].isin(doubted))
    lowest = trials[["governing", "fos_sliding"]].min(axis="columns").fillna(math.inf)
    faces = trials.loc[lowest.groupby(trials["id"], sort=False).idxmin()]
    # NaN says that no batter passes, so it counts as the least.
    steepest = trials["steepest_deg"].fillna(-1).groupby(trials["id"]).transform("min").replace(-1, math.nan)
    faces = faces.assign(steepest_deg=steepest)
    return faces.assign(needs_support=faces["steepest_deg"].isna() & faces["face_height_m"].notna())


def _searches(row: Row, divisor: float, work: Work) -> _Searches:
    """A face's critical slips and steepest batter. Together they take about twenty searches, so they are cached."""
    settings = work.site.settings
    angle, limit = row["face_angle_deg"], row["limit"]
    given = {
        "cu": row["cu_kpa"] / divisor,
        "unit_weight": row["unit_weight_kn_m3"],
        "height": row["face_height_m"],
        "ground_slope_deg": row["ground_slope_deg"],
    }
    if math.isnan(given["height"]):
        return _Searches()
    crack = FloodedCrack(row["crack_depth_m"], settings.analysis.water_unit_weight_kn_m3)
    # The cracked factor is always found and printed. The batter allows for the crack only if that counts.
    counted = None if settings.cuts.no_crack_reason else crack

    def search() -> bytes:
        found = _Searches(
            None if math.isnan(angle) else excavation.battered_face(face_angle_deg=angle, **given),
            None if math.isnan(angle) else excavation.cracked_face(crack, face_angle_deg=angle, **given),
            excavation.steepest_batter(limit=limit, crack=counted, **given),
        )
        return json.dumps(_SEARCHES.dump_python(found)).encode()

    key = f"cut {given} {angle} {limit} {crack} {counted}"
    return _SEARCHES.validate_python(json.loads(work.cache.data(key, search)))


def _values(found: _Searches) -> Row:
    """The results of one face's searches, under the columns of ``_FOUND``."""
    face = found.uncracked
    values = {"steepest_deg": found.steepest_deg}
    if face and found.cracked:
        values |= {"fos_moment": face.moment, "fos_horizontal": face.horizontal, "fos_cracked": found.cracked.factor}
        values |= {"circle_x_m": face.circle.x, "circle_y_m": face.circle.y, "circle_radius_m": face.circle.radius}
    return values


def _judged(rows: pd.DataFrame, limit: float, no_crack_reason: str) -> pd.DataFrame:
    """The rows with their governing factors and their bands, and with these columns that are true or false.

    - ``spared``: it would be in a worse band if the crack counted.
    - ``short_by_crack``: it falls short, and would pass with no crack.
    - ``slides``: the whole slope behind it falls short. No batter can mend that, so none is offered.
    - ``misreported``: its ``reported_fos`` does not agree with what was found.
    """
    uncracked = np.minimum(rows["fos_moment"], rows["fos_horizontal"])
    lowest = np.minimum(uncracked, rows["fos_cracked"])
    governing = uncracked if no_crack_reason else lowest
    slides = rows["fos_sliding"] < limit
    steepest = rows["steepest_deg"].mask(slides)
    rows = rows.assign(fos_uncracked=uncracked, governing=governing, band=bands(governing, limit))
    return rows.assign(
        spared=rows["band"] != bands(lowest, limit),
        short_by_crack=(governing < limit) & (uncracked >= limit),
        slides=slides,
        steepest_deg=steepest,
        misreported=_misreported(rows) & ~rows["raised"],
    )


def _misreported(rows: pd.DataFrame) -> "pd.Series[bool]":
    """Whether no factor agrees with the reported one, which may have been found without or with a crack.

    A number agrees if it is near any of the three factors, allowing for its rounding and for the searches. A bound such
    as ``>1.3`` agrees if the face is within it, either without or with the crack.
    """
    low, high = rows["reported_fos_low"], rows["reported_fos_high"]
    digits_after_point = rows["reported_fos"].str.extract(r"[.,](\d+)", expand=False)
    decimals = digits_after_point.str.len().fillna(0).astype(float)
    rounding = 0.5 * 10**-decimals
    factors = rows[["fos_moment", "fos_horizontal", "fos_cracked"]]
    least_difference = factors.sub(low, axis="index").abs().min(axis="columns")
    number_differs = least_difference > _SEARCH_TOLERANCE * low + rounding
    lowest = rows[["fos_uncracked", "fos_cracked"]]
    outside_bound = (lowest.lt(low, axis="index") | lowest.gt(high, axis="index")).all(axis="columns")
    return outside_bound.where(low != high, number_differs)


def _report(result: Cuts, work: Work) -> None:
    """Record the findings: missing data, a weak slope behind a face, and a reported factor that does not agree."""
    rows, warn = result.faces, work.findings.warning
    report_gaps(rows, {"face_height_m": "face height", "face_angle_deg": "face angle"}, work)
    for row, place in places(rows[rows["raised"]], "face_height_m", "Correct the value."):
        typed, least = formats.number(row["typed_height_m"]), formats.number(row["face_height_m"])
        message = f"The face at {row['id']} is given a height of {typed} m, but the peat there is at least {least} m"
        warn("design-value-differs", f"{message} deep. It is checked at that height.", **place)
    for row, place in places(rows[rows["slides"]], "ground_slope_deg"):
        place["remedy"] = "Support the face, or analyse the whole slope as a cross-section."
        factor = formats.factor(row["fos_sliding"], result.limit)
        message = f"The slope behind the face at {row['id']} has a factor of {factor} against sliding as a whole."
        warn("cut-in-weak-slope", f"{message} No batter can mend that.", **place)
    edges = rows["id"].isin([name for name, slip in result.slips.items() if slip.at_edge])
    for row, place in places(rows[edges & ~rows["slides"]], "ground_slope_deg"):
        message = f"The critical circle at {row['id']} reaches the end of the ground modelled."
        factor = formats.factor(row["fos_sliding"], result.limit)
        work.findings.note("cut-in-weak-slope", f"{message} Sliding of the whole slope gives {factor}.", **place)
    for row, place in places(rows[rows["misreported"]], "reported_fos"):
        place["remedy"] = "Check the reported factor, and the strength and unit weight behind it."
        uncracked, cracked = (formats.factor(row[key], result.limit) for key in ("fos_uncracked", "fos_cracked"))
        message = f"The cut face at {row['id']} is reported as {row['reported_fos']}, but its factor is {uncracked}"
        message += f", or {cracked} with a tension crack."
        warn("reported-mismatch", message, **place)
