"""One section with all its analyses, and the factor and the band that follow from them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from peatdocs.assessment.sections.analyses import METHOD_NAMES, Analysis
from peatdocs.assessment.sections.origin import SectionOrigin
from peatdocs.calc.bands import Band, band
from peatdocs.calc.sections.collapse import Reduction
from peatdocs.calc.sections.design import design_section
from peatdocs.calc.sections.facing import Facing, facings
from peatdocs.calc.sections.model import Section
from peatdocs.calc.sections.planar import Plane, Uplift, least_uplift, weakest_planes
from peatdocs.calc.sections.profile import Profile
from peatdocs.calc.sections.water import Pool, pools
from peatdocs.inputs.sections import SectionFile

_CLEARLY_WEAKER = 0.99
"""An earlier stage or a drawdown is weaker than the finished section only if its factor is under this share of it."""


@dataclass(frozen=True)
class Study:
    """One section and every analysis of it. It is judged on the lowest factor that any method found."""

    source: SectionFile
    runs: tuple[Analysis, ...]
    """Every analysis, including those after rapid drawdown."""
    road: str = ""
    """The floating road that it was generated from, if any."""
    weak: bool = False
    """Whether it is a road's second section, with a weak layer supposed at the base of the peat."""
    origin: SectionOrigin | None = None
    """The bund or the line that it was generated from, if any."""
    variation: str = ""
    """For a copy of a section file that was analysed unasked, how it differs and why it counts."""

    @property
    def generated(self) -> bool:
        """Whether it comes from anything but a section file."""
        return bool(self.road or self.origin)

    @cached_property
    def analyses(self) -> tuple[Analysis, ...]:
        """The analyses that it is judged on, which are all but those after rapid drawdown."""
        return tuple(each for each in self.runs if not each.drawn_down)

    @property
    def methods(self) -> list[str]:
        """The methods that it names, and any that its geometry calls for."""
        return [name for name in METHOD_NAMES if any(each.method == name for each in self.analyses)]

    @property
    def id(self) -> str:
        """What the results and the report call it."""
        return self.source.id

    @property
    def place(self) -> str:
        """Where it is, in words that can follow "at"."""
        if self.origin:
            return self.origin.place
        return f"the {self.road} road section" if self.road else f"cross-section {self.id}"

    @property
    def name(self) -> str:
        """Its :attr:`place`, with words added to tell a road's section with a weak layer from the one without."""
        return f"{self.place}, with a weak layer" if self.weak else self.place

    @property
    def heading(self) -> str:
        """Its heading in the report. That of a section file starts with its id."""
        if self.generated:
            return self.source.title
        heading = f"Cross-section {self.id}"
        return f"{heading}: {self.source.title}" if self.source.title else heading

    @property
    def section(self) -> Section:
        """The section itself, with characteristic values."""
        return self.source.section

    @property
    def limit(self) -> float:
        """The lowest acceptable factor."""
        return self.source.limit

    @property
    def overdesign(self) -> bool:
        """Whether its factors are on design values, to Eurocode 7."""
        return bool(self.analyses[0].combination)

    @property
    def governing(self) -> Analysis:
        """The analysis with the lowest factor."""
        return lowest(self.analyses)

    @property
    def factor(self) -> float:
        """The lowest factor, or NaN if no method found one."""
        return self.governing.factor

    @property
    def band(self) -> Band:
        """The band of its lowest factor."""
        return band(self.factor, self.limit)

    @property
    def undriven(self) -> bool:
        """Whether nothing drives a slip, so that its factor is infinite."""
        return math.isinf(self.factor)

    @property
    def searched(self) -> bool:
        """Whether limit equilibrium looked for the critical surface."""
        return self.limit_equilibrium is not None and self.source.given is None

    @property
    def least_slip_depth(self) -> float | None:
        """The least depth of slip that the section sets, in m, as the methods of slices apply it. None if it sets none.

        They cap it at half the soil's greatest thickness.
        """
        return self.source.least_depth and min(self.source.least_depth, Profile(self.section).thickness / 2)

    @property
    def least_depth(self) -> float:
        """How deep a slip must be to count, in m: as the section sets it, or else the least that its shape gives."""
        return self.source.least_depth or min(Profile(self.section).least_depths)

    @property
    def dry(self) -> bool:
        """Whether it has drained soil, and no pore pressure at all."""
        drained = [layer for layer in self.section.layers if layer.soil.drained]
        has_water = self.section.water_table or any(layer.ru or layer.water_table for layer in drained)
        return bool(drained) and not has_water

    @property
    def cohesionless(self) -> bool:
        """Whether any soil has no cohesion, and so stands by friction alone."""
        return any(not layer.soil.cohesion for layer in self.section.layers)

    @property
    def any_bound(self) -> bool:
        """Whether some stage still stood at the highest factor tried, so that its factor is only a lower bound."""
        return any(stage.at_ceiling for each in self.analyses if each.collapse for stage in each.collapse.stages)

    @property
    def by_method(self) -> dict[str, Analysis]:
        """The lowest analysis of each method."""
        return {name: lowest(each for each in self.analyses if each.method == name) for name in self.methods}

    @property
    def slips(self) -> list[Analysis]:
        """One analysis for each method and shape that found a slip: that of the combination with the lowest factor."""
        found = [each for each in self.analyses if each.slip and math.isfinite(each.factor)]
        names = dict.fromkeys(each.name for each in found)
        return [lowest(each for each in found if each.name == name) for name in names]

    @property
    def limit_equilibrium(self) -> Analysis | None:
        """The lowest analysis by slices."""
        found = [each for each in self.analyses if each.method != "fe"]
        return lowest(found) if found else None

    @property
    def finite_elements(self) -> Analysis | None:
        """The lowest analysis by finite elements."""
        return self.by_method.get("fe")

    @property
    def worked(self) -> Analysis | None:
        """The analysis by slices with the lowest factor, whose slices the report prints."""
        return lowest(self.slips) if self.slips else None

    @property
    def mechanism(self) -> bool:
        """Whether finite elements reached collapse, so that there is a mechanism to draw."""
        found = self.finite_elements
        return bool(found and found.collapse and found.collapse.governing.collapsed)

    @property
    def short_stages(self) -> list[Reduction]:
        """The earlier stages of construction that fall short, and are weaker than the finished section.

        Only finite elements analyse stages.
        """
        collapse = self.finite_elements.collapse if self.finite_elements else None
        if collapse is None:
            return []
        earlier = collapse.stages[: -len(collapse.finished)]
        threshold = min(self.limit, _CLEARLY_WEAKER * collapse.factor)
        return [stage for stage in earlier if stage.collapsed and stage.factor < threshold]

    @cached_property
    def pools(self) -> list[Pool]:
        """The bodies of water that stand on its ground."""
        return pools(Profile(self.section))

    @property
    def drawdown(self) -> Analysis | None:
        """The lowest analysis after rapid drawdown, if it has standing water."""
        found = [each for each in self.runs if each.drawn_down]
        return lowest(found) if found else None

    def drawdown_by(self, method: str) -> float:
        """One method's factor after rapid drawdown, or NaN."""
        found = [each for each in self.runs if each.drawn_down and each.method == method]
        return lowest(found).factor if found else math.nan

    @property
    def short_after_drawdown(self) -> bool:
        """Whether losing its standing water could leave it under its limit, and weaker than it is."""
        if self.drawdown is None:
            return False
        threshold = min(self.limit, _CLEARLY_WEAKER * self.factor)
        return math.isnan(self.drawdown.factor) or self.drawdown.factor < threshold

    @cached_property
    def planes(self) -> list[Plane]:
        """Where each layer is weakest as an infinite slope, under the governing partial factors, lowest first."""
        return weakest_planes(design_section(self.section, self.governing.partial_factors))

    @cached_property
    def uplift(self) -> Uplift | None:
        """Where the water pressure in a layer comes nearest to lifting the soil above it, on characteristic values."""
        return least_uplift(self.section)

    @property
    def facings(self) -> list[Facing]:
        """The faces that anchored geogrids are taken to hold."""
        return facings(Profile(self.section))

    def layer_name(self, layer: int) -> str:
        """A layer in words, such as ``the peat``. Its number is added if another layer has a soil of that name."""
        names = [each.soil.name.replace("_", " ") for each in self.section.layers]
        name = names[layer]
        return f"the {name} (layer {layer + 1})" if names.count(name) > 1 else f"the {name}"

    def plane_name(self, plane: Plane) -> str:
        """A plane of sliding in words, such as ``the bottom of the peat``."""
        return f"the {'top' if plane.at_top else 'bottom'} of {self.layer_name(plane.layer)}"


def lowest(analyses: Iterable[Analysis]) -> Analysis:
    """The analysis with the lowest factor. One that is only a lower bound comes after the rest, and NaN comes last."""
    return min(analyses, key=lambda each: (math.isnan(each.factor), each.lower_bound, each.factor))
