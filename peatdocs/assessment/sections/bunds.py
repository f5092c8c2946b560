"""The section of a bund, on the worst of the ground that it may stand on."""

from collections.abc import Iterator, Sequence

from peatdocs.assessment.results import Work
from peatdocs.assessment.sections import generated
from peatdocs.assessment.sections.origin import SectionKind, SectionOrigin
from peatdocs.assessment.sections.study import Study
from peatdocs.calc.sections.bund import Bund, Retained, bund_section
from peatdocs.calc.sections.floating_road import Stratum
from peatdocs.calc.sections.model import Soil
from peatdocs.inputs.field_data.row_findings import Row, place_of
from peatdocs.inputs.sections import SectionFile, soil_of
from peatdocs.inputs.settings import Settings


def study_of(bund: Row, places: Sequence[Row], work: Work) -> Study:
    """Analyse a bund on the ground at each of ``places``, undrained and drained, and give the lowest result."""
    return generated.lowest_study(_trials(bund, places, work.site.settings), work)


def _trials(bund: Row, places: Sequence[Row], settings: Settings) -> Iterator[tuple[SectionFile, SectionOrigin]]:
    name = bund["id"]
    made = [settings.materials[bund[key]] for key in ("fill_material", "spoil_material") if bund[key]]
    # Fill or spoil that has both strengths is tried on both, even if the peat has only one.
    either = [False, True] if any(each.drained and each.cu_kpa for each in made) else []
    for place in places:
        for drained in either or generated.strengths(place):
            fill = _soil(bund["fill_material"], settings, drained=drained)
            spoil = _soil(bund["spoil_material"], settings, drained=drained) if bund["holds"] == "spoil" else None
            section = bund_section(
                Bund(
                    fill,
                    bund["height_m"],
                    bund["crest_width_m"],
                    bund["side_slope"],
                    bund["crest_load_kpa"],
                    bund["founded"],
                ),
                Retained(bund["held_m"], spoil, bund["length_m"]),
                Stratum(generated.peat_at(place, settings, drained=drained), place["peat_depth_m"]),
                slope_deg=place["slope_deg"],
                water_unit_weight=settings.analysis.water_unit_weight_kn_m3,
            )
            where = {"file": bund["file"], "line": place_of(bund).get("line")}
            source = generated.source_of(section, settings, id=f"bund-{name}", title=f"The bund at {name}", **where)
            facts = {**bund, "ground": place, "places": len(places)}
            yield source, SectionOrigin(SectionKind.BUND, name, f"the bund of {name}", facts)


def _soil(name: str, settings: Settings, *, drained: bool) -> Soil:
    """A material on the strength asked for, or on the only one that it has."""
    material = settings.materials[name]
    return soil_of(name, material, drained=material.drained and (drained or not material.cu_kpa))
