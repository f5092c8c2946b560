"""The step for cross-sections: takes the site's ground and works, and gives each section's factor of safety.

A section is typed in a file in ``sections/``, or generated from a floating road, a bund or a line across the terrain.
:func:`assess` gathers them all into :class:`Sections`. The solvers are in ``calc.sections``.

- Making them: ``typed`` runs the files and the ``roads``, ``bunds`` draws a bund, and ``lines`` cuts the terrain, with
  the ground from ``survey`` and the works from ``crossings``. ``generated`` has what those share.
- Analysing them: ``analyses`` runs each method on a section, and a ``Study`` holds the section with its results.
  ``variations`` tries copies of a file, and ``doubts`` turns whatever is uncertain into findings.
- Giving them out: ``schedules`` and ``tables`` make the tables, ``reasons`` says why methods differ, and ``saved``
  writes a generated section as a file.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.earthworks.bunds import Bunds
from peatdocs.assessment.results import Check, GisLayer, Need, Result, Work
from peatdocs.assessment.sections import cuttings, doubts, generated, roads, saved, typed
from peatdocs.assessment.sections.cuttings import Cutting
from peatdocs.assessment.sections.origin import SectionKind
from peatdocs.assessment.sections.schedules import Schedules
from peatdocs.assessment.sections.study import Study
from peatdocs.assessment.sections.tables import factor_table, road_table, slice_table
from peatdocs.assessment.works.naming import Naming, for_parts
from peatdocs.calc.bands import SHORT
from peatdocs.calc.bands import Band as Band
from peatdocs.calc.eurocode7 import PartialFactors
from peatdocs.calc.sections.collapse import CEILING
from peatdocs.findings import Finding, Severity


@dataclass(frozen=True)
class Sections(Result):
    """Every cross-section of the site with its results, and the checks and advice that follow from them."""

    studies: tuple[Study, ...]
    combinations: Mapping[str, PartialFactors]
    """The partial factors on every section but a floating road's. Empty under a global factor."""
    remarks: tuple[Finding, ...]
    """The findings about how each section was analysed."""
    parts: Mapping[str, str]
    """The part of the works that each floating road belongs to, by the road's id."""
    skipped: tuple[Check, ...]
    """A check, marked as not assessed, for each road that needs a section and could not be given one."""
    cuttings: tuple[Cutting, ...] = ()
    """The lines across the terrain, whether or not they could be cut."""
    ceiling: float = CEILING
    """The highest factor that finite elements try."""
    named: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The parts of the works that each section file is named after, by the file's path."""

    @cached_property
    def factors(self) -> pd.DataFrame:
        """The lowest factor that each method found on each section."""
        return factor_table(self.studies)

    @cached_property
    def roads(self) -> pd.DataFrame:
        """For each floating road with a section, its lowest factors without and with the weak layer."""
        return road_table(self.studies)

    @property
    def methods(self) -> list[str]:
        """The methods that any section uses."""
        return list(dict.fromkeys(method for study in self.studies for method in study.methods))

    @property
    def judged(self) -> list[Study]:
        """The sections that count towards the verdict, lowest factor first.

        Two kinds do not count: a section with a weak layer, which is only supposed, and a steepest line that is no
        worse than its part was already found to be.
        """
        uncounted = {each.study.id for each in self.cuttings if each.study and not each.counts}
        counted = (study for study in self.studies if not study.weak and study.id not in uncounted)
        return sorted(counted, key=lambda study: (math.isnan(study.factor), study.factor))

    @cached_property
    def lines(self) -> pd.DataFrame:
        """A row for each line across the terrain."""
        return cuttings.table(self.cuttings)

    @cached_property
    def saved_as(self) -> dict[str, str]:
        """By id, the file in ``results/`` that holds each generated section."""
        return saved.file_names(study for study in self.studies if study.generated)

    @property
    def short(self) -> list[Study]:
        """The sections that count and fall short of their limit."""
        return [study for study in self.judged if study.band in SHORT]

    @property
    def short_if_weak(self) -> list[Study]:
        """The sections with a supposed weak layer that fall short of their limit."""
        return [study for study in self.studies if study.weak and study.band in SHORT]

    @property
    def short_in_stages(self) -> list[Study]:
        """The sections that count and fall short at an earlier stage of construction."""
        return [study for study in self.judged if study.short_stages]

    @property
    def short_after_drawdown(self) -> list[Study]:
        """The sections that count and would fall short if their standing water drained quickly."""
        return [study for study in self.judged if study.short_after_drawdown]

    @property
    def doubted(self) -> list[Study]:
        """The sections that count and have a warning about how a factor was found."""
        warnings = (each for each in self.remarks if each.severity is Severity.WARNING)
        in_doubt = {each.id for each in warnings if each.code not in doubts.RESULTS}
        return [study for study in self.judged if study.id in in_doubt]

    @property
    def any_searched(self) -> bool:
        """Whether a method of slices searched any section for its critical slip."""
        return any(study.searched for study in self.studies)

    @property
    def any_given(self) -> bool:
        """Whether any section file gives its own slip surface, to be analysed in place of a search."""
        return any(study.source.given for study in self.studies)

    @property
    def any_reinforced(self) -> bool:
        """Whether any section has a geogrid."""
        return any(study.section.reinforcement for study in self.studies)

    @property
    def side_by_side(self) -> pd.DataFrame:
        """The lowest factors, with a row for each section and a column for each method and shape of slip."""
        columns = ["id", "ordinary", "bishop", "spencer", "non_circular", "fe", "limit", "band"]
        return pd.DataFrame([Schedules(study).side_by_side for study in self.studies], columns=columns)

    @property
    def partial_factors(self) -> pd.DataFrame:
        """The partial factors of Eurocode 7 that were applied, with a row for each combination."""
        return pd.DataFrame({"name": name, **vars(factors)} for name, factors in self.combinations.items())

    @cached_property
    def differences(self) -> dict[str, list[str]]:
        """Each reason for which one method is well below another, with the places where it holds."""
        found: dict[str, dict[str, None]] = {}
        for study in self.studies:
            for reason in Schedules(study).reasons:
                found.setdefault(reason, {})[study.place] = None
        return {reason: list(places) for reason, places in found.items()}

    @property
    def tabled(self) -> list[Study]:
        """The sections whose slices are printed: those from files, and those that fall short, but each road once."""
        # A road's two sections share a place. If both fall short, the one without the weak layer replaces the other.
        short_by_place = {study.place: study.id for study in (*self.short_if_weak, *self.short)}
        with_slices = (study for study in self.studies if study.worked)
        return [study for study in with_slices if study.id in short_by_place.values() or not study.generated]

    def in_band(self, name: str) -> list[Study]:
        """The sections that count and are in one band."""
        return [study for study in self.judged if study.band == name]

    def weak_at(self, part: str) -> list[Study]:
        """The lowest of a part's sections with a weak layer, if any falls short."""
        own = (each for each in self.short_if_weak if self.parts[each.road] == part)
        return sorted(own, key=lambda each: each.factor)[:1]

    def uncounted_at(self, part: str) -> list[Study]:
        """The steepest line through a part, if that was cut and does not count."""
        return [each.study for each in self.cuttings if each.study and not each.counts and each.name == part]

    def schedules(self, study: Study) -> Schedules:
        """The tables that describe one section."""
        return Schedules(study)

    def remarks_on(self, study: Study) -> list[str]:
        """What the findings say of one section, warnings first."""
        own = [each for each in self.remarks if each.id == study.id]
        own.sort(key=lambda each: each.severity is Severity.NOTE)
        return [each.message.removeprefix(f"In {study.name}, ") for each in own]

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``sections.csv``, the slices of every critical surface, and the lines across the terrain."""
        tables = {"sections": self.factors, "section_slices": slice_table(self.studies), "section_lines": self.lines}
        return {stem: table for stem, table in tables.items() if len(table)}

    def layers(self) -> Mapping[str, GisLayer]:
        """The map layer ``section_lines``: each line that the engineer drew, and each steepest line that was cut."""
        placed = [each.line is not None for each in self.cuttings]
        if not any(placed):
            return {}
        geometry = pd.Series([each.line for each in self.cuttings], dtype=object)[placed].to_numpy()
        return {"section_lines": GisLayer(geometry, self.lines[placed].reset_index(drop=True))}

    def files(self) -> Mapping[str, bytes]:
        """Each generated section, as a section file."""
        return {self.saved_as[study.id]: saved.text_of(study).encode() for study in self.studies if study.generated}

    def checks(self) -> Iterator[Check]:
        """A check for each section that counts, on the lowest factor of any method, and for each that was left out.

        The check of a bund's section is not here: it comes from ``Bunds``.
        """
        files_and_roads = (study for study in self.judged if not study.origin)
        for study in files_and_roads:
            need, part = (Need.SECTION, self.parts[study.road]) if study.road else (None, "")
            remedy = cuttings.REVIEW if study.band is Band.NOT_ASSESSED else ""
            method = str(need or cuttings.METHOD)
            check = Check(method, study.place, study.factor, study.limit, study.band, part, need, remedy)
            yield from for_parts(check, self._named_by(study))
        yield from self.skipped
        yield from (check for cutting in self.cuttings for check in cutting.checks())

    def reservations(self) -> Iterator[Reservation]:
        """What qualifies the verdict.

        That is a stage or a drawdown that falls short, a factor that is in doubt, or a drawn line that passes on peat
        whose base a probe did not reach.
        """
        yield from Reservation.at(_places(self.short_in_stages), "stage-short")
        yield from Reservation.at(_places(self.short_after_drawdown), "drawdown-short")
        yield from Reservation.at(_places(self.doubted), "section-in-doubt")
        maybe_deeper = (each.study for each in self.cuttings if each.kind is SectionKind.DRAWN and each.lower_bound)
        passing = [study for study in maybe_deeper if study and study.band is Band.ACCEPTABLE]
        yield from Reservation.at(_places(passing), "base-not-reached")

    def recommendations(self) -> Iterator[Recommendation]:
        """The advice for the sections that fall short, have no factor or raise doubts."""
        yield from self._advised(self.short, "revise-design", Priority.DESIGN)
        yield from self._advised(self.short_in_stages, "design-stages", Priority.DESIGN)
        yield from self._advised(self.short_after_drawdown, "control-drawdown", Priority.DESIGN)
        yield from self._advised(self.short_if_weak, "test-base", Priority.INVESTIGATION)
        yield from self._advised(self.in_band(Band.NOT_ASSESSED), "review-model", Priority.INVESTIGATION)
        yield from self._advised(self.doubted, "resolve-doubts", Priority.INVESTIGATION)
        yield from self._advised(self.judged, "confirm-on-site", Priority.PRECAUTION)

    def _advised(self, studies: list[Study], name: str, priority: Priority) -> list[Recommendation]:
        """One recommendation for the places of these sections, or none if there are none.

        A recommendation usually finds its parts of the works through the checks at its places. No check ties a part to
        a bund's section, or to a section file that passes. So those parts are named outright, as ``near``.
        """
        bunds = [study.origin.name for study in studies if study.origin and study.origin.kind is SectionKind.BUND]
        named = [part for study in studies for part in self._named_by(study)]
        return Recommendation.at(_places(studies), name, priority, near=bunds + named)

    def _named_by(self, study: Study) -> tuple[str, ...]:
        """The parts of the works that a section's file names in its id or title. A generated section has none."""
        return () if study.generated else self.named.get(study.source.file, ())


def _places(studies: list[Study]) -> list[str]:
    return [study.place for study in studies]


def assess(work: Work) -> Sections | None:
    """Analyse every section of the site, and record the findings about them. None if the site calls for none."""
    floating, skipped = roads.chosen(work)
    if work.findings.error_count:
        return None
    bunds = work.find(Bunds)
    studies = (*typed.studies_of(work, floating), *(bunds.studies if bunds else ()))
    naming = Naming(work)
    result = Sections(
        studies,
        combinations={},
        remarks=(),
        parts={row["id"]: row["part"] for row in floating},
        skipped=tuple(skipped),
        named={source.file: naming.parts(source.id, source.title) for source in work.site.sections},
    )
    if work.site.terrain or (work.site.gis and work.site.gis.sections):
        result = _with_lines(result, work)
    result = _with_own_ids(result)
    if not (result.studies or result.cuttings or skipped):
        return None
    remarks = tuple(finding for study in result.studies for finding in generated.findings_of(study))
    of_uncut_lines = (finding for cutting in result.cuttings for finding in cutting.findings())
    for finding in (*remarks, *of_uncut_lines):
        work.findings.add(finding)
    factored = any(study.overdesign for study in result.studies)
    return replace(result, remarks=remarks, combinations=generated.combinations(work.site.settings) if factored else {})


def _with_lines(result: Sections, work: Work) -> Sections:
    """Add the lines across the terrain. The steepest come last, since all other checks say which parts need one."""
    from peatdocs.assessment.sections import lines  # A site with no map is spared the GIS libraries.

    result = replace(result, cuttings=tuple(lines.drawn(work)))
    checks_so_far = [check for each in (*work.results.values(), result) for check in each.checks()]
    return replace(result, cuttings=(*result.cuttings, *lines.steepest(work, checks_so_far)))


def _with_own_ids(result: Sections) -> Sections:
    """Add the sections of the terrain's lines to ``studies``, and make every id unique.

    Section files come first and keep their names. So a generated section that has been copied into ``sections/``
    appears beside its copy, with "(generated)" after its id.
    """
    taken: set[str] = set()

    def with_own_id(study: Study) -> Study:
        name = study.id
        while name.casefold() in taken:
            name += " (generated)"
        taken.add(name.casefold())
        return study if name == study.id else replace(study, source=replace(study.source, id=name))

    studies = [with_own_id(study) for study in result.studies]
    cut = tuple(replace(each, study=with_own_id(each.study)) if each.study else each for each in result.cuttings)
    studies += [each.study for each in cut if each.study]
    return replace(result, studies=tuple(studies), cuttings=cut)
