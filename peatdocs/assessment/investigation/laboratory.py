"""The laboratory's results, with peat kept apart from other soils, and the design values set against them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.results import Result, Work
from peatdocs.inputs.ags.soils import principal
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.field_data.samples import is_peat, logged_soil
from peatdocs.inputs.settings.analysis import AnalysisSettings, Material
from peatdocs.inputs.site import Site
from peatdocs.inputs.tables.laboratory import MEASURED
from peatdocs.inputs.wording import quoted

GRAVITY = 9.80665
"""In m/s², so that a density in Mg/m³ gives a unit weight in kN/m³."""
WEIGHT_TOLERANCE = 0.02
"""The share by which a design unit weight may raise a factor and still pass as rounding, like 10 kN/m³ for 10.2."""
PEAT_LIKE_PERCENT = 300
"""A sample that is this wet is more like peat than like any mineral soil."""
DRIEST_PEAT_PERCENT = 100
"""A moisture content under this in peat may be a ratio, or be over the wet mass, which always gives less than 100%."""
NAMES = {
    "moisture_percent": ("Moisture content", "%"),
    "organic_percent": ("Organic content", "%"),
    "loss_on_ignition_percent": ("Loss on ignition", "%"),
    "bulk_density_mg_m3": ("Bulk density", "Mg/m³"),
    "dry_density_mg_m3": ("Dry density", "Mg/m³"),
    "cu_kpa": ("Undrained strength", "kPa"),
    "cohesion_kpa": ("Effective cohesion", "kPa"),
    "friction_angle_deg": ("Angle of friction", "°"),
    "unit_weight_kn_m3": ("Unit weight", "kN/m³"),
}
"""What the report calls each quantity, and its unit."""
_OTHER_NAMES = r"(?i)^(?:pt|catotelm|acrotelm)\b"
_COMPARED = ["material", "key", "name", "unit", "design", "measured", "basis", "count", "unsafe"]


@dataclass(frozen=True)
class Laboratory(Result):
    """The results, and how the design values stand beside them."""

    results: pd.DataFrame
    """A row for each test. ``material`` is the one that it is set against, if any. ``soil_from`` is ``stated``, ``log``
    or ``assumed``, or is empty where the soil is not known."""
    comparison: pd.DataFrame
    """A row for each design value that has results, with the ``measured`` value that it is set against."""
    left_out: int
    """The number of tests from holes outside the study area."""

    @property
    def unsafe(self) -> pd.DataFrame:
        """The design values that are on the unsafe side of the results."""
        return self.comparison[self.comparison["unsafe"]]

    @property
    def plotted(self) -> pd.DataFrame:
        """The tests on intact peat, or with none of those, on the other intact soils.

        Mineral soils are a hundredth as wet as peat and twice as dense, so the two do not share a chart well.
        """
        intact = self.results[~self.results["remoulded"]]
        return intact[intact["in_peat"]] if intact["in_peat"].any() else intact

    @cached_property
    def samples(self) -> pd.DataFrame:
        """The results with one row for each sample (a depth in a hole), and a further row for any repeated test."""
        key = ["id", "depth_m", "in_peat", "soil", "remoulded"]
        values = self.results.melt(key, list(MEASURED), ignore_index=False).dropna(subset="value")
        # ``turn`` numbers the repeats of a test. A cohesion and its angle come from one test, so they share a row.
        values["kind"] = values["variable"].replace("friction_angle_deg", "cohesion_kpa")
        values["turn"] = values.assign(test=values.index).groupby([*key, "kind"])["test"].rank("dense")
        rows = values.set_index([*key, "turn", "variable"])["value"].unstack().reindex(columns=list(MEASURED))
        place = {name: number for number, name in enumerate(self.results["id"].unique())}
        return rows.reset_index().sort_values("id", key=lambda ids: ids.map(place), kind="stable")

    @cached_property
    def summary(self) -> pd.DataFrame:
        """The count and the spread of each quantity: in the peat, and then in the other soils."""
        rows = []
        for in_peat in (True, False):
            own = self.results[(self.results["in_peat"] == in_peat) & ~self.results["remoulded"]]
            for key in (key for key in MEASURED if own[key].notna().any()):
                spread = own[key].agg(["count", "min", "median", "mean", "max"]).to_dict()
                rows.append({"in_peat": in_peat, "key": key, "name": NAMES[key][0], "unit": NAMES[key][1], **spread})
        return pd.DataFrame(rows, columns=["in_peat", "key", "name", "unit", "count", "min", "median", "mean", "max"])

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``laboratory.csv`` and ``laboratory_design.csv``."""
        compared = self.comparison.drop(columns=["name", "unit"]).rename(columns={"key": "parameter"})
        return {"laboratory": self.results, **({"laboratory_design": compared} if len(compared) else {})}

    def reservations(self) -> Iterator[Reservation]:
        """Design values that the results do not bear out."""
        if len(self.unsafe):
            names = formats.listed(self.unsafe["name"].str.lower().unique(), "or")
            yield Reservation("laboratory-differs", values={"parameters": names})

    def recommendations(self) -> Iterator[Recommendation]:
        """To look at them again."""
        yield from Recommendation.when(len(self.unsafe), "review-against-laboratory", Priority.INVESTIGATION)


def assess(work: Work) -> Laboratory | None:
    """Sort the tests by soil, and set each material's values against its own."""
    site = work.site
    rows = site.tables["laboratory"].dropna(subset=list(MEASURED), how="all")
    if rows.empty:
        remedy = "Name each column of results as the manual does, such as moisture_percent."
        file = site.tables["laboratory"]["file"].iloc[0]
        work.findings.warning("laboratory-unused", "It holds no result that is read.", file=file, remedy=remedy)
    outside = rows["id"].isin(_outside(work))
    if outside.all():
        return None
    rows = _with_soils(rows[~outside].reset_index(drop=True), site)
    compared = [
        row for name, own in rows[~rows["remoulded"]].groupby("material") if name for row in _compare(own, site)
    ]
    comparison = pd.DataFrame(compared, columns=_COMPARED).astype({"unsafe": bool})
    laboratory = Laboratory(rows, comparison, int(outside.sum()))
    _report(laboratory, work)
    _report_unlikely(rows, work)
    return laboratory


def _outside(work: Work) -> set[str]:
    """The holes that the study area leaves out. A name that a hole within it has too is not among them."""
    if not work.ran("study_area"):
        return set()
    from peatdocs.assessment.scope.study_area import StudyArea

    tables = work.site.tables
    kept = [tables[name][key] for name, key in (("probes", "id"), ("trial_pits", "pit")) if name in tables]
    return set(work.of(StudyArea).listing["id"]).difference(*kept)


def _with_soils(rows: pd.DataFrame, site: Site) -> pd.DataFrame:
    """The tests, each with its ``soil``, whether that is peat, and the ``material`` to set it against.

    The soil is as stated, or else as logged at that depth. With neither, a test in a table is taken to be on peat, as a
    vane test is, and one in an AGS file is left unknown.
    """
    settings, soil = site.settings, rows["soil"]
    from_ags = rows["file"].str.lower().str.endswith(".ags")
    stated = soil != ""
    if "strata" in site.tables:
        soil = soil.mask(~stated, logged_soil(rows, site.tables["strata"].rename(columns={"pit": "id"})))
    materials = {name.casefold(): name for name in settings.materials}
    by_name = soil.str.casefold().map(materials).astype("str").fillna("")
    rows = rows.assign(material=rows["material"].mask(rows["material"] == "", by_name))
    named_peat = rows["material"].isin(filter(settings.is_peat, settings.materials))
    by_material = (soil == "") & (rows["material"] != "")
    assumed = (soil == "") & ~by_material & ~from_ags
    origin = np.select([(stated & ~from_ags) | by_material, soil != "", assumed], ["stated", "log", "assumed"], "")
    described_as_peat = is_peat(soil) | soil.map(principal).eq("peat") | soil.str.contains(_OTHER_NAMES)
    in_peat = described_as_peat | assumed | named_peat
    first_peat = next(filter(settings.is_peat, settings.materials), "")
    return rows.assign(
        soil=soil.mask(assumed, "peat").mask(by_material, rows["material"]),
        remoulded=rows["remoulded"].fillna(False).astype(bool),
        material=rows["material"].mask(in_peat & (rows["material"] == ""), first_peat),
        in_peat=in_peat,
        soil_from=origin,
    )


def _compare(tests: pd.DataFrame, site: Site) -> Iterator[Row]:
    """A row for each design value of one material that has results, saying whether it is on the unsafe side of them.

    A slide finds the weakest ground, so a strength is set against the lowest result. A weight acts through the whole
    depth, so it is set against the mean.
    """
    name = tests["material"].iloc[0]
    design = site.settings.materials[name]

    def row(key: str, values: "pd.Series[float]", basis: str, *, unsafe: bool) -> Row:
        measured = values.mean() if basis == "mean" else values.min()
        cells = (name, key, *NAMES[key], getattr(design, key), measured, basis, len(values), unsafe)
        return dict(zip(_COMPARED, cells, strict=True))

    if len(weights := tests["bulk_density_mg_m3"].dropna() * GRAVITY):
        unsafe = _overstates(design, weights.mean(), tests["depth_m"].max(), site.settings.analysis)
        yield row("unit_weight_kn_m3", weights, "mean", unsafe=unsafe)
    for key in ("cu_kpa", "cohesion_kpa"):
        if getattr(design, key) is not None and len(values := tests[key].dropna()):
            yield row(key, values, "lowest", unsafe=getattr(design, key) > values.min())
    angled = tests.dropna(subset="friction_angle_deg")
    if design.cohesion_kpa is not None and design.friction_angle_deg is not None and len(angled):
        # A low angle may come with a high cohesion, so the two strengths are compared at the most stress there can be.
        stress = design.unit_weight_kn_m3 * angled["depth_m"] + site.settings.analysis.surcharge_kpa
        assumed = design.cohesion_kpa + stress * math.tan(math.radians(design.friction_angle_deg))
        cohesion, angles = angled["cohesion_kpa"].fillna(design.cohesion_kpa), angled["friction_angle_deg"]
        measured = cohesion + stress * np.tan(np.radians(angles))
        weaker = (angles < design.friction_angle_deg) & (measured < assumed)
        yield row("friction_angle_deg", angles, "lowest", unsafe=bool(weaker.any()))


def _overstates(design: Material, measured: float, depth: float, analysis: AnalysisSettings) -> bool:
    """Whether the design unit weight gives a higher factor than the ``measured`` one, by more than the tolerance.

    Too low a weight understates the force that drives a slide. Too high a weight can be unsafe too: in saturated ground
    it overstates the effective stress, and so the friction, which matters most in deep peat of little cohesion.

    That case compares (c′ + (γ − γw) z tan φ′) / γ for the two weights, at the ``depth`` z in m. On a gentle slope the
    drained factor is proportional to it.
    """
    assumed = design.unit_weight_kn_m3
    if assumed <= measured or design.cohesion_kpa is None or design.friction_angle_deg is None:
        return bool(measured > (1 + WEIGHT_TOLERANCE) * assumed)
    weights = np.array([assumed, measured])
    effective_stress = np.maximum(weights - analysis.water_unit_weight_kn_m3, 0) * depth
    friction = effective_stress * math.tan(math.radians(design.friction_angle_deg))
    factors = (design.cohesion_kpa + friction) / weights
    return bool(factors[0] > (1 + WEIGHT_TOLERANCE) * factors[1])


def _report(laboratory: Laboratory, work: Work) -> None:
    for row in records(laboratory.unsafe):
        unit = row["unit"] if row["unit"] == "°" else f" {row['unit']}"
        message = (
            f"The design {row['name'].lower()} of {row['material']} is {formats.number(row['design'])}{unit}, on the"
            f" unsafe side of the laboratory's {row['basis']} result, {formats.number(row['measured'], 1)}{unit}."
        )
        if row["key"] == "unit_weight_kn_m3" and row["design"] > row["measured"]:
            message += " A higher weight overstates the drained strength of saturated ground."
        place = work.site.place(f"materials.{row['material']}.{row['key']}", "Change it, or say why it stands.")
        work.findings.warning("design-unsafe-of-laboratory", message, **place)
    rows = laboratory.results
    for file, own in rows[rows["soil_from"] == "assumed"].groupby("file", sort=False):
        message = f"With no soil and no log, {formats.counted(len(own), 'test is', 'tests are')} taken to be on peat."
        work.findings.note("laboratory-soil", message, file=str(file), remedy="Give each its soil.")
    stated = rows[(rows["soil_from"] == "stated") & ~rows["in_peat"] & (rows["material"] == "")]
    for file, own in stated[stated["soil"].map(principal).eq("")].groupby("file"):
        names = formats.listed(map(quoted, own["soil"].unique()))
        message = f"A soil that is not understood is taken not to be peat: {names}."
        work.findings.warning("laboratory-soil", message, file=str(file), remedy="If it is peat, write 'peat'.")
    for file, own in rows[~rows["in_peat"] & (rows["moisture_percent"] >= PEAT_LIKE_PERCENT)].groupby("file"):
        message = (
            f"A sample that is not logged as peat has a moisture content of {PEAT_LIKE_PERCENT}% or more, at"
            f" {formats.listed(own['id'].unique(), most=8)}."
        )
        remedy = "Check the log and the sample's depth, since the peat may be deeper than is logged."
        work.findings.warning("laboratory-soil", message, file=str(file), remedy=remedy)


def _report_unlikely(rows: pd.DataFrame, work: Work) -> None:
    """Warn of results that seem to be in another unit, or in each other's columns."""
    peat, organic = rows["in_peat"], rows[["organic_percent", "loss_on_ignition_percent"]]
    doubts = (
        (
            peat & (rows["moisture_percent"] < DRIEST_PEAT_PERCENT),
            f"Peat has a moisture content under {DRIEST_PEAT_PERCENT}%",
            "Check that it is a percentage of the dry mass, and not a ratio or a share of the wet mass.",
        ),
        (
            peat & (organic <= 1).any(axis="columns"),
            "Peat has an organic content or a loss on ignition of 1% or less",
            "Check that it is a percentage, and not a fraction.",
        ),
        (
            rows["dry_density_mg_m3"] > rows["bulk_density_mg_m3"],
            "A dry density is more than its bulk density",
            "Check whether the two are swapped.",
        ),
    )
    for unlikely, what, remedy in doubts:
        for file, own in rows[unlikely].groupby("file"):
            message = f"{what}, at {formats.listed(own['id'].unique(), most=8)}."
            work.findings.warning("laboratory-unlikely", message, file=str(file), remedy=remedy)
