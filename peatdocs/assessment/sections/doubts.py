"""Turns every doubt about a section's factors into a finding."""

import math

from peatdocs import formats, packaged
from peatdocs.assessment.sections.analyses import Analysis
from peatdocs.assessment.sections.study import Study
from peatdocs.calc.bands import SHORT
from peatdocs.calc.sections.planar import Plane
from peatdocs.calc.sections.slip import Doubt
from peatdocs.findings import Finding, Severity

RESULTS = ("section-stage-short", "section-weak-layer", "section-drawdown")
"""The codes of the findings that report a low factor. Every other warning casts doubt on how a factor was found."""
_BY_HAND = "To look into it, describe the road and its real ground in a file in sections/."
"""The remedy for a floating road's section, which has no file that the engineer could edit."""
_AGREEMENT = 0.2
"""Limit equilibrium and finite elements should agree to within this share of the lower factor."""
_PLANE_MARGIN = 1.25
"""How far a factor may be above that of a slab on a weak layer, whose ends are reckoned only roughly."""


def findings_of(study: Study) -> list[Finding]:
    """Every warning and note about how a section was analysed, and about what was found."""
    return [
        *_about_the_doubts(study),
        *_about_the_failures(study),
        *_about_the_search(study),
        *_about_the_results(study),
        *_about_the_planes(study),
        *_about_water(study),
    ]


def _about_the_doubts(study: Study) -> list[Finding]:
    """A finding for each kind of doubt that a solver raised, such as a slip that reaches the end of the section.

    ``data/section_doubts.yml`` has its words, and says which analyses it must touch to be a warning and not a note.
    """
    found = []
    warn_on = {"method": list(study.by_method.values()), "governing": [study.governing], "never": []}
    for doubt in Doubt:
        doubted = [each for each in study.analyses if doubt in each.doubts]
        if not doubted:
            continue
        wording = packaged.load("section_doubts.yml")[doubt.value]
        warns = any(each in warn_on[wording["warns"]] for each in doubted if not _repeats_bishop(study, each, doubt))
        message = f"{wording['message']} ({_names(doubted)})."
        remedy = _BY_HAND if study.road else wording.get("remedy", "")
        found.append(_finding(study, f"section-{doubt}", message, remedy if warns else "", warns=warns))
    return found


def _repeats_bishop(study: Study, analysis: Analysis, doubt: Doubt) -> bool:
    """Whether the doubt is only that Spencer's method did not converge on a circle, and took Bishop's factor for it.

    That needs no warning on a section that is analysed by Bishop's method anyway.
    """
    on_circle = analysis.method == "spencer" and analysis.slip is not None and analysis.slip.circle is not None
    return doubt is Doubt.UNSOLVED and on_circle and "bishop" in study.methods


def _about_the_failures(study: Study) -> list[Finding]:
    """A warning for each analysis that could give no factor."""
    found = []
    for each in study.analyses:
        if each.failure:
            message = f"there is no factor ({_names([each])}). {each.failure}"
            found.append(_finding(study, "section-no-factor", message, "Check the strengths, water and faces."))
    return found


def _about_the_search(study: Study) -> list[Finding]:
    """Notes on what the analyses left out: unsolved surfaces, a search, slips behind a facing, or a crack."""
    found = []
    slips = [each.slip for each in study.analyses if each.slip]
    if unsolved := sum(slip.surfaces_unsolved for slip in slips):
        tried = sum(slip.surfaces_tried for slip in slips)
        message = f"no solution was found on {unsolved:,} of the {tried:,} trial surfaces."
        found.append(_finding(study, "section-trials-unsolved", message, warns=False))
    if study.source.given and study.limit_equilibrium:
        message = "limit equilibrium takes the given surface alone, and another may have a lower factor."
        found.append(_finding(study, "section-not-searched", message, warns=False))
    if study.facings and not study.source.given:
        spacing = formats.number(max(face.spacing for face in study.facings), 2)
        message = f"a facing is taken to hold the soil between the anchored geogrids, to a depth of {spacing} m."
        found.append(_finding(study, "section-facing", message, warns=False))
    if study.section.crack and study.finite_elements:
        message = "finite elements do not model the tension crack, so their factor may be the higher."
        found.append(_finding(study, "section-crack-not-meshed", message, warns=False))
    return found


def _about_the_results(study: Study) -> list[Finding]:
    """Warnings that slices and finite elements disagree, or that an earlier stage or the weak layer falls short."""
    found = []
    slices, elements = study.limit_equilibrium, study.finite_elements
    if slices and elements and not study.source.given and not elements.lower_bound:
        low, high = sorted((slices.factor, elements.factor))
        if math.isfinite(low) and high > (1 + _AGREEMENT) * low:
            factors = [formats.factor(each.factor, study.limit) for each in (slices, elements)]
            message = f"limit equilibrium gives {factors[0]} and finite elements {factors[1]}. The lower is used."
            found.append(_finding(study, "section-methods-differ", message, "Compare the two mechanisms."))
    for stage in study.short_stages:
        factor = formats.factor(stage.factor, study.limit)
        message = f"the {stage.stage} stage has a factor of {factor}, which is lower than the finished section's."
        found.append(_finding(study, "section-stage-short", message, "Plan the order of the works for it."))
    if study.weak and study.band in SHORT:
        message = f"the supposed weak layer brings the factor to {formats.factor(study.factor, study.limit)}."
        found.append(_finding(study, "section-weak-layer", message, "Test the strength at the base of the peat."))
    return found


def _about_the_planes(study: Study) -> list[Finding]:
    """Findings from checking the section's factor against the infinite slope along each layer.

    One is given where the factor is well above that of a slab on the layer, even allowing for the slab's ends. Another
    is given where the section passes only because it ends before the weak slope does.
    """
    found = []
    for plane in study.planes:
        infinite, factor = (formats.factor(each, study.limit) for each in (plane.infinite, study.factor))
        start, end = (formats.number(each, 1) for each in (plane.start, plane.end))
        compared = (
            f"the infinite slope gives {infinite} along {study.plane_name(plane)} from chainage {start} m to {end} m, "
            f"and the section gives {factor}."
        )
        if study.factor > _PLANE_MARGIN * plane.with_ends:
            cause, remedy = _cause(study, plane)
            warns = plane.with_ends < study.limit
            message = f"{compared} {cause or 'The ends of the slip do not explain the difference.'}"
            found.append(_finding(study, "section-infinite-slope", message, remedy if warns else "", warns=warns))
        elif max(plane.infinite, plane.beyond) < study.limit <= study.factor:
            message = f"{compared} It passes only because a slip cannot run on past its end."
            remedy = "Lengthen the section to where the slope or the layer ends."
            found.append(_finding(study, "section-infinite-slope", message, _BY_HAND if study.road else remedy))
    return found


def _cause(study: Study, plane: Plane) -> tuple[str, str]:
    """Why the search did not find the slide along a plane, as a sentence that may be empty, and the remedy."""
    if study.source.given:
        return "Limit equilibrium took the given surface alone.", "Remove it, so that the section is searched."
    if (study.source.least_depth or 0.0) > plane.depth:
        return "That plane is above the least depth.", _BY_HAND if study.road else "Lower least_depth_m, or remove it."
    return "", "Give that slab as the section's surface in a copy of the file, and compare the two."


def _about_water(study: Study) -> list[Finding]:
    """Warnings that the section falls short after rapid drawdown, or that water in a layer could lift the soil."""
    found = []
    if study.drawdown and study.short_after_drawdown:
        factor = study.drawdown.factor
        outcome = (
            "no factor was found" if math.isnan(factor) else f"the factor is {formats.factor(factor, study.limit)}"
        )
        remedy = "Show that the water cannot fall quickly, or design for it."
        found.append(_finding(study, "section-drawdown", f"{outcome} after rapid drawdown.", remedy))
    if study.uplift and study.uplift.factor < 1:
        message = (
            f"the head in {study.layer_name(study.uplift.layer)} is enough to lift the soil above it at chainage "
            f"{formats.number(study.uplift.x, 1)} m, whose weight is {formats.factor(study.uplift.factor, 1.0)} "
            "of its pressure."
        )
        found.append(_finding(study, "section-uplift", message, "Confirm the head, and relieve it."))
    return found


def _names(analyses: list[Analysis]) -> str:
    """Their names for the middle of a sentence, such as ``Bishop, circle; finite elements``."""
    return "; ".join(dict.fromkeys(each.name for each in analyses)).replace("Finite", "finite")


def _finding(study: Study, code: str, message: str, remedy: str = "", *, warns: bool = True) -> Finding:
    """A warning or a note that points to the section's file. ``message`` is a clause, and follows the place."""
    severity = Severity.WARNING if warns else Severity.NOTE
    source = study.source
    return Finding(severity, code, f"In {study.name}, {message}", source.file, source.line, id=study.id, remedy=remedy)
