"""Runs each method on one section, reusing any result whose inputs have not changed."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Any

from pydantic import TypeAdapter

from peatdocs.cache import Cache
from peatdocs.calc.bands import Band, band
from peatdocs.calc.eurocode7 import PartialFactors
from peatdocs.calc.sections.collapse import Collapse
from peatdocs.calc.sections.critical import Critical
from peatdocs.calc.sections.design import design_section
from peatdocs.calc.sections.limit_equilibrium import on_circle, on_surface
from peatdocs.calc.sections.mesh import MeshTooLargeError
from peatdocs.calc.sections.model import Circle, Section
from peatdocs.calc.sections.planar import weakest_planes
from peatdocs.calc.sections.profile import Profile
from peatdocs.calc.sections.slip import Doubt, NoSlipError, SliceMethod, Slip
from peatdocs.calc.sections.squeeze import squeezed_layer
from peatdocs.calc.sections.water import drawn_down, pools
from peatdocs.inputs.sections import SectionFile
from peatdocs.progress import PROGRESS

METHOD_NAMES = {"ordinary": "Ordinary", "bishop": "Bishop", "spencer": "Spencer", "fe": "Finite elements"}
_MESH_MARGIN = 1.1
"""Finite elements can find a sliding slab, but commonly give up to this many times its closed-form factor."""
_WELL_ABOVE = 1.1
"""Sound methods differ by up to this ratio, so within it the choice of method is the engineer's."""


@dataclass(frozen=True)
class Analysis:
    """The result of one method, on one shape of surface, under one combination of partial factors.

    If it has no ``slip``, ``collapse`` or ``failure``, nothing drives a slip and its factor is infinite.
    """

    method: str
    shape: str
    """``circle`` or ``non-circular``, and empty for finite elements."""
    combination: str = ""
    """Empty for characteristic values."""
    slip: Slip | None = None
    collapse: Collapse | None = None
    failure: str = ""
    """Why there is no factor."""
    partial_factors: PartialFactors = field(default_factory=PartialFactors)
    unasked: bool = False
    """Whether the geometry called for this method, though the section does not name it."""
    drawn_down: bool = False
    """Whether this is of the section just after its standing water has gone."""

    @property
    def name(self) -> str:
        """Such as ``Spencer, non-circular``."""
        return ", ".join(part for part in (METHOD_NAMES[self.method], self.shape) if part)

    @property
    def phrase(self) -> str:
        """Such as ``Bishop's method on a circle``."""
        if self.method == "fe":
            return "finite elements"
        method = "the ordinary" if self.method == "ordinary" else f"{METHOD_NAMES[self.method]}'s"
        return f"{method} method on a {'circle' if self.shape == 'circle' else 'non-circular surface'}"

    @property
    def factor(self) -> float:
        """The factor of safety: NaN if none was found, and infinite if nothing drives a slip."""
        if self.failure or (self.collapse and not self.collapse.governing.solved):
            return math.nan
        found = self.slip or self.collapse
        return found.factor if found else math.inf

    @property
    def lower_bound(self) -> bool:
        """Whether the true factor is higher: the section still stood at the highest that finite elements try."""
        return bool(self.collapse and self.collapse.governing.at_ceiling)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """The reasons to look twice at the factor."""
        found = self.slip or self.collapse
        return found.doubts if found else ()

    @property
    def loads_on(self) -> tuple[int, ...]:
        """The indices of the variable loads under which the factor is lowest."""
        if self.collapse:
            return self.collapse.governing.loads_on
        return self.slip.loads_on if self.slip else ()


def analyse(
    source: SectionFile, combinations: Mapping[str, PartialFactors], slices: int, kept: Cache
) -> Iterator[Analysis]:
    """Every analysis of a section, under each combination of partial factors.

    The methods that the section names are run first. Others are added unasked where those could miss the critical
    slip: finite elements if soft soil could be squeezed out sideways, which one slip surface cannot show, and Spencer's
    method if the slip may not be a circle. A section with standing water is then analysed again without it.
    """
    squeezed = source.given is None and squeezed_layer(source.section) is not None
    for combination, factors in combinations.items():
        run = _Runner(source, design_section(source.section, factors), slices, kept)
        found = run.each(source.methods)
        if squeezed and source.may_mesh and "fe" not in source.methods:
            found += run.each(["fe"], unasked=True)
        if source.given is None and "spencer" not in source.methods:
            found += _spencer_if_needed(run, found)
        if pools(Profile(source.section)):
            found += _after_drawdown(run, found, squeezed=squeezed)
        yield from (replace(each, combination=combination, partial_factors=factors) for each in found)


def _after_drawdown(run: "_Runner", found: list[Analysis], *, squeezed: bool) -> list[Analysis]:
    """The analyses in ``found`` again, on the section just after its standing water has gone."""
    # Finite elements are slow, and are repeated only where slices cannot stand in for them.
    methods = [each.method for each in found if each.method != "fe" or squeezed] or ["fe"]
    emptied = replace(drawn_down(run.section), seismic=0.0)  # Two rare events are not supposed at once.
    return replace(run, section=emptied).each(dict.fromkeys(methods), drawn_down=True)


def _spencer_if_needed(run: "_Runner", found: list[Analysis]) -> list[Analysis]:
    """Spencer's analyses, unasked, where the methods that the section names may have missed the critical slip.

    They are always added if a slab on some layer is weaker than anything found, or if the only method is finite
    elements and there is a tension crack, which those do not model. They are also tried on a section that is layered or
    has only finite elements, unless it is already unstable or has no factor. There they are kept only if they are well
    below the rest, and in another band.
    """
    section, limit = run.section, run.source.limit
    meshed_only = run.source.methods == ("fe",)
    if _misses_a_plane(section, found) or (meshed_only and section.crack):
        return run.each(["spencer"], unasked=True)
    before = _least(found)
    # A circle cannot stay in a weak seam, and a mesh can be coarser than a small slip.
    may_have_missed = meshed_only or len(section.layers) > 1
    if not may_have_missed or band(before, limit) in (Band.UNSTABLE, Band.NOT_ASSESSED):
        return []
    added = run.each(["spencer"], unasked=True)
    after = _least(added)
    well_below = _WELL_ABOVE * after < before
    return added if well_below and band(after, limit) != band(before, limit) else []


def _least(found: list[Analysis]) -> float:
    """The lowest factor of these analyses, or NaN if none of them has one."""
    return min((each.factor for each in found if not math.isnan(each.factor)), default=math.nan)


def _misses_a_plane(section: Section, found: list[Analysis]) -> bool:
    """Whether a slab on some layer is weaker than anything that was found, as it may be if only circles were tried."""
    solved = [each for each in found if not math.isnan(each.factor)]
    lowest = min((each.factor / (_MESH_MARGIN if each.method == "fe" else 1) for each in solved), default=math.inf)
    return any(plane.with_ends < lowest for plane in weakest_planes(section))


@dataclass(frozen=True)
class _Runner:
    """Runs methods on a section that has the design values of one combination."""

    source: SectionFile
    section: Section
    slices: int
    kept: Cache

    def each(self, methods: Iterable[str], *, unasked: bool = False, drawn_down: bool = False) -> list[Analysis]:
        """The analyses of all these methods, marked with why they were run."""
        found = (analysis for method in methods for analysis in self._method(method))
        return [replace(analysis, unasked=unasked, drawn_down=drawn_down) for analysis in found]

    def _method(self, method: str) -> Iterator[Analysis]:
        """One method's analysis. A search by Spencer's method gives two: on a circle, and on a surface of any shape."""
        source, section, slices = self.source, self.section, self.slices
        if method == "fe":
            mesh = source.element_size, source.least_depth, source.dilation
            yield self._kept(method, "", _finite_elements, section, *mesh)
        elif isinstance(source.given, Circle):
            yield self._kept(method, "circle", on_circle, section, source.given, SliceMethod(method), slices=slices)
        elif source.given:
            yield self._kept(method, "non-circular", on_surface, section, source.given, slices=slices)
        else:
            circle = self._kept(method, "circle", Critical.circle, self._searches, SliceMethod(method))
            yield circle
            if method == SliceMethod.SPENCER:
                yield self._kept(method, "non-circular", Critical.surface, self._searches, circle.slip)

    @cached_property
    def _searches(self) -> Critical:
        return Critical(self.section, self.source.least_depth, self.slices)

    def _kept(
        self, method: str, shape: str, solver: Callable[..., Slip | Collapse | None], *args: Any, **keywords: Any
    ) -> Analysis:
        """Call a solver, or take its result from the cache if it has had the same arguments before."""
        blank = Analysis(method, shape)
        solve = partial(solver, *args, **keywords)
        key = repr(("section", blank, solve.args, solve.keywords))
        stored = self.kept.data(key, partial(_solved, self.source.id, blank, solve))
        return _adapter().validate_python(json.loads(stored))


def _finite_elements(
    section: Section, element_size: float | None, least_depth: float | None, dilation: bool
) -> Collapse:
    from peatdocs.calc.sections.finite_elements import strength_reduction  # scikit-fem is slow to import.

    return strength_reduction(section, element_size=element_size, least_depth=least_depth, dilation=dilation)


def _solved(section_id: str, blank: Analysis, solve: Callable[[], Slip | Collapse | None]) -> bytes:
    """Run a solver, and give ``blank`` with its result or its failure filled in, as JSON for the cache."""
    PROGRESS.info("Analysing section %s: %s", section_id, blank.name)
    try:
        found = solve()
        analysis = replace(blank, collapse=found) if isinstance(found, Collapse) else replace(blank, slip=found)
    except (NoSlipError, MeshTooLargeError) as failure:
        analysis = replace(blank, failure=str(failure))
    return json.dumps(_adapter().dump_python(analysis)).encode()


@cache
def _adapter() -> TypeAdapter[Analysis]:
    """Turns an analysis into plain values for the cache, and back."""
    return TypeAdapter(Analysis)
