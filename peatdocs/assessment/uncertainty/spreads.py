"""The distribution of each parameter that ``reliability`` names, checked against the rest of the site."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from peatdocs.assessment.results import Work
from peatdocs.assessment.uncertainty.vane_statistics import FEWEST_READINGS, VaneStatistics
from peatdocs.formats import counted, number
from peatdocs.inputs.settings.uncertainty import ReliabilitySettings, SoilStatistics
from peatdocs.inputs.wording import quoted, suggestion

_STRENGTHS = ("cu_kpa", "cohesion_kpa", "friction_angle_deg")
_TOLERANCE = 0.1
"""A stated mean within this share of the vanes' is only their mean, rounded."""
_NARROW = 2 / 3
"""A stated spread under this share of the vanes' is worth a reason."""
_WEIGHT_TOLERANCE, _MOST_OVER_DESIGN = 0.2, 4
"""A mean unit weight that is off its design value by more than this share, or a mean cohesion or cu that is more than
so many times its own, may be a slip of the unit or of the decimal point."""


@dataclass(frozen=True)
class Spread:
    """One parameter of one material."""

    material: str
    key: str
    """Such as ``cu_kpa``."""
    mean: float
    """NaN for the depth, which has its own at each place."""
    cov: float
    design: float
    """The material's design value, or NaN."""
    source: str
    """Where the two figures come from, in words."""
    setting: str
    """Its key in ``site.yml``."""


def spreads_of(asked: ReliabilitySettings, work: Work) -> list[Spread]:
    """Every parameter that varies. One that cannot is reported as an error, and left out."""
    found = []
    for material, statistics, setting in _materials(asked, work):
        for key in statistics.named:
            if spread := _spread(material, key, statistics, f"{setting}.{key}", work):
                _remark(spread, work)
                found.append(spread)
    return found


def _materials(asked: ReliabilitySettings, work: Work) -> Iterator[tuple[str, SoilStatistics, str]]:
    site = work.site
    first = site.settings.default_material
    yield first, asked, "reliability"
    for name, statistics in asked.materials.items():
        setting = f"reliability.materials.{name}"
        if name not in site.settings.materials:
            remedy = suggestion(name, site.settings.materials, "Name one of those under materials.")
            work.findings.error("unknown-name", f"There is no material {quoted(name)}.", **site.place(setting, remedy))
        elif name == first and asked.named:
            message = f"{quoted(name)} is the first material, whose statistics are those directly under reliability."
            work.findings.error("bad-statistics", message, **site.place(setting, "Give them in one place."))
        else:
            yield name, statistics, setting


def _spread(material: str, key: str, statistics: SoilStatistics, setting: str, work: Work) -> Spread | None:
    """The distribution of one parameter, as stated or from the vanes. None, with an error, if it cannot have one."""
    site, given = work.site, getattr(statistics, key)
    soil, vanes = site.settings.materials[material], _vanes_in(material, work)
    mean, cov, source = getattr(given, "mean", math.nan), given.cov, "stated"
    if key in ("cohesion_kpa", "friction_angle_deg") and not soil.drained:
        message = f"{quoted(material)} has no drained strength, so its {key} cannot vary."
        remedy = "Give the material a cohesion_kpa and a friction_angle_deg, or remove this."
        work.findings.error("bad-statistics", message, **site.place(setting, remedy))
        return None
    if getattr(given, "from_vanes", False):
        if vanes is None or not vanes.enough:
            message = f"from_vanes needs at least {FEWEST_READINGS} vane readings in {quoted(material)}, not all alike."
            work.findings.error("bad-statistics", message, **site.place(setting, "Give the mean and the cov."))
            return None
        if mean:
            source = "mean stated, spread of the vanes"
        else:
            source = "mean of the vanes, spread stated" if cov else "the vanes"
        mean, cov = mean or vanes.mean_kpa, cov or vanes.cov
    design = getattr(soil, key, None)
    return Spread(material, key, mean, cov, math.nan if design is None else design, source, setting)


def _is_tested(material: str, work: Work) -> bool:
    """Whether the vanes are taken to be in this material: any peat, or the first material if none is peat."""
    settings = work.site.settings
    return material in ([name for name in settings.materials if settings.is_peat(name)] or [settings.default_material])


def _vanes_in(material: str, work: Work) -> VaneStatistics | None:
    return work.find(VaneStatistics) if _is_tested(material, work) else None


def _far_from_design(spread: Spread, work: Work) -> bool:
    """Whether a mean is so far from its design value that it may be a slip of the unit or the decimal point.

    A mean cu is set against the vanes instead where there are any, since they are the better test of it.
    """
    if spread.key == "unit_weight_kn_m3":
        return abs(spread.mean / spread.design - 1) > _WEIGHT_TOLERANCE
    has_vanes = _is_tested(spread.material, work) and (work.find(VaneStatistics) or work.site.settings.vane_summary)
    if spread.key == "friction_angle_deg" or (spread.key == "cu_kpa" and has_vanes):
        return False
    return spread.design > 0 and spread.mean > _MOST_OVER_DESIGN * spread.design


def _remark(spread: Spread, work: Work) -> None:
    """Warn of statistics that are out of keeping with the design value or the vanes."""
    site, findings = work.site, work.findings
    if spread.key in _STRENGTHS and spread.mean < spread.design:
        findings.warning(
            "mean-under-design",
            f"The mean of {number(spread.mean, 1)} is under the design value of {number(spread.design)}, so most of the"
            " ground is weaker than the factors of safety assume.",
            **site.place(spread.setting, "Lower the design value, or check the mean."),
        )
    if _far_from_design(spread, work):
        findings.warning(
            "mean-far-from-design",
            f"The mean of {number(spread.mean)} is far from the design value of {number(spread.design)}, so the"
            " probabilities may be much too low.",
            **site.place(spread.setting, "Check the mean and its unit, or accept this warning with the reason."),
        )
    if spread.key != "cu_kpa" or not _is_tested(spread.material, work):
        return
    vanes, summary = work.find(VaneStatistics), site.settings.vane_summary
    measured = summary.mean_kpa if summary else math.nan
    doubt, offered = 0.0, ""  # The doubt is two standard errors of the vanes' mean.
    if vanes:
        measured, doubt = vanes.mean_kpa, 2 * vanes.deviation_kpa / math.sqrt(vanes.readings)
        offered = (
            f", from {counted(vanes.readings, 'reading')} with a coefficient of variation of {number(vanes.cov, 2)}"
        )
    theirs = f"The vanes' mean is {number(measured, 1)} kPa{offered}."
    place = site.place(spread.setting, "Use the vanes' statistics, or accept this warning with the reason why not.")
    if spread.mean > measured + max(doubt, _TOLERANCE * measured):
        message = (
            f"The mean cu of {number(spread.mean)} kPa is more than the vanes support, so the probabilities may be"
        )
        findings.warning("mean-over-vanes", f"{message} too low. {theirs}", **place)
    if vanes and vanes.enough and spread.cov < _NARROW * vanes.cov:
        message = f"The coefficient of variation of {number(spread.cov)} is well under the vanes', so the probabilities"
        findings.warning("spread-under-vanes", f"{message} may be too low. {theirs}", **place)
