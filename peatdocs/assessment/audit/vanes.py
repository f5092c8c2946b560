"""The design strength against the vane readings."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import UNDRAINED, SoilValues
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.results import Work
from peatdocs.calc.bands import Band, bands
from peatdocs.findings import FindingDetails
from peatdocs.formats import counted, factor, number, percent, plural
from peatdocs.inputs.settings.analysis import AnalysisSettings


@dataclass(frozen=True)
class StrengthTrial:
    """The undrained factors, if the peat were nowhere stronger than one value."""

    basis: str
    cu_kpa: float
    lowest: float
    label: str
    """Where the lowest factor is."""
    bound: bool
    """Whether the depth there is a lower bound."""
    unstable: int
    marginal: int

    @property
    def short(self) -> int:
        """The number of locations under the limit."""
        return self.unstable + self.marginal


@dataclass(frozen=True)
class VaneCheck:
    """The vane readings compared with the design strength, in kPa.

    ``readings`` and ``below`` count them all and those under it. They are None if only a summary was supplied.
    """

    design_cu: float
    """The cu of the first peat material or, if that has none, the lowest that a location has of its own."""
    readings: int | None
    below: int | None
    locations: int
    design: StrengthTrial
    weaker: tuple[StrengthTrial, ...]
    """Trials at the median (or mean) reading and then at the lowest, each only if it is under the design strength."""

    @property
    def share(self) -> float | None:
        """The share of the readings that are under the design strength."""
        return self.below / self.readings if self.readings and self.below is not None else None


def check(locations: pd.DataFrame, work: Work) -> VaneCheck | None:
    """Count the readings under the design strength, and work out the factors at the lowest."""
    ground, settings = work.of(GroundInvestigation), work.site.settings
    tested = [name for name in settings.materials if settings.is_peat(name)] or [settings.default_material]
    rows = locations[locations["undrained_1"].notna() & locations["material"].isin(tested)]
    if ground.strength is None or rows.empty:
        return None
    design_cu = settings.materials[tested[0]].cu_kpa or rows["cu_kpa"].min()
    spread = ground.strength
    middle = ("Mean reading", spread.mean) if spread.median is None else ("Median reading", spread.median)
    # Keyed by strength, so that a median which is also the lowest reading is tried only once.
    weaker = {cu: basis for basis, cu in (middle, ("Lowest reading", spread.minimum)) if cu < design_cu}
    vanes = ground.peat_vanes
    result = VaneCheck(
        design_cu=design_cu,
        readings=spread.count,
        below=int((vanes["cu_kpa"] < design_cu).sum()) if spread.count and vanes is not None else None,
        locations=len(rows),
        design=replace(_trial("Design strength", np.inf, rows, settings.analysis), cu_kpa=design_cu),
        weaker=tuple(_trial(basis, cu, rows, settings.analysis) for cu, basis in weaker.items()),
    )
    if weaker:
        _warn(result, vanes, work)
    return result


def _trial(basis: str, cu: float, rows: pd.DataFrame, analysis: AnalysisSettings) -> StrengthTrial:
    """The undrained factors at these locations, with every strength capped at ``cu`` (kPa)."""
    weak = replace(SoilValues.of_rows(rows), cu=np.minimum(rows["cu_kpa"].to_numpy(float), cu))
    found = cases.factors(analysis, weak, rows["peat_depth_m"].to_numpy(float), rows["slope_deg"].to_numpy(float))
    lowest = cases.governing({case: found[case] for case in UNDRAINED})
    banded = bands(lowest, analysis.undrained_limit)
    unstable, marginal = (int((banded == band).sum()) for band in (Band.UNSTABLE, Band.MARGINAL))
    label, bound = rows[["label", "depth_lower_bound"]].iloc[int(lowest.argmin())]
    return StrengthTrial(basis, cu, float(lowest.min()), label, bool(bound), unstable, marginal)


def _warn(result: VaneCheck, vanes: pd.DataFrame | None, work: Work) -> None:
    weakest, limit = result.weaker[-1], work.site.settings.analysis.undrained_limit
    design = f"under the design strength of {number(result.design_cu)} kPa"
    if result.readings and result.below and vanes is not None:
        row = vanes.iloc[int(vanes["cu_kpa"].to_numpy().argmin())]
        place = FindingDetails(file=row["file"], line=int(row["line"]), column="cu_kpa")
        opening = (
            f"{result.below:,} of {counted(result.readings, 'vane reading')} ({percent(result.share)})"
            f" {plural(result.below, 'is', 'are')} {design}, and the median is"
            f" {number(vanes['cu_kpa'].median())} kPa."
        )
    else:
        place = work.site.place("vane_summary.min_kpa")
        opening = f"The lowest vane reading is {design}."
    place["remedy"] = "Lower the design strength, or accept this warning with the reason why it stands."
    short = counted(weakest.short, "location") if weakest.short else "no location"
    work.findings.warning(
        "vanes-below-design",
        f"{opening} At the lowest reading, {number(weakest.cu_kpa)} kPa, the lowest undrained factor would be"
        f" {factor(weakest.lowest, limit)}, at {weakest.label}, with {short} under"
        f" {factor(limit)}.",
        **place,
    )
