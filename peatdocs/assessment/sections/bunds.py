"""The section of a bund, on the worst of the ground that it may stand on."""

from collections.abc import Iterator, Sequence

from peatdocs.assessment.results import Work
from peatdocs.assessment.sections import generated
from peatdocs.assessment.sections.origin import SectionKind, SectionOrigin
from peatdocs.assessment.sections.study import Study
from peatdocs.calc.sections.bund import Bund, Retained, bund_section
from peatdocs.calc.sections.floating_road import Stratum
from peatdocs.calc.sections.model import Section, Soil
from peatdocs.inputs.field_data.row_findings import Row, place_of
from peatdocs.inputs.sections import SectionFile, soil_of
from peatdocs.inputs.settings import Settings


def study_of(bund: Row, places: Sequence[Row], work: Work) -> Study:
    """Analyse a bund on the ground at each of ``places``, undrained and drained, and give the lowest result."""
    return generated.lowest_study(_trials(bund, places, work.site.settings), work)


def _trials(bund: Row, places: Sequence[Row], settings: Settings) -> Iterator[tuple[SectionFile, SectionOrigin]]:
    """A version of the bund's section for each place and each strength, with what the report says of its origin."""
    name = bund["id"]
    where = {"file": bund["file"], "line": place_of(bund).get("line")}
    materials = [settings.materials[bund[key]] for key in ("fill_material", "spoil_material") if bund[key]]
    # Fill or spoil that has both strengths is tried on both, even if the peat has only one.
    try_both = any(each.drained and each.cu_kpa for each in materials)
    for place in places:
        # Ground with no peat need have no strength, since the bund then stands on the firm base.
        of_ground = generated.strengths(place) or [True]
        for drained in [False, True] if try_both else of_ground:
            section = _section(bund, place, settings, drained=drained)
            source = generated.source_of(section, settings, id=f"bund-{name}", title=f"The bund at {name}", **where)
            facts = {**bund, "ground": place, "places": len(places)}
            yield source, SectionOrigin(SectionKind.BUND, name, f"the bund of {name}", facts)


def _section(bund: Row, place: Row, settings: Settings, *, drained: bool) -> Section:
    """The bund and the spoil or water behind it, on an even slope with the depth and soil of one place."""
    fill = _soil(bund["fill_material"], settings, drained=drained)
    spoil = _soil(bund["spoil_material"], settings, drained=drained) if bund["holds"] == "spoil" else None
    peat = generated.peat_at(place, settings, drained=drained)
    return bund_section(
        Bund(
            fill, bund["height_m"], bund["crest_width_m"], bund["side_slope"], bund["crest_load_kpa"], bund["founded"]
        ),
        Retained(bund["held_m"], spoil, bund["length_m"]),
        Stratum(peat, place["peat_depth_m"]),
        slope_deg=place["slope_deg"],
        water_unit_weight=settings.analysis.water_unit_weight_kn_m3,
    )


def _soil(name: str, settings: Settings, *, drained: bool) -> Soil:
    """A material as a soil: drained or undrained as asked if it has both strengths, or else with the one it has."""
    material = settings.materials[name]
    return soil_of(name, material, drained=material.drained and (drained or not material.cu_kpa))
