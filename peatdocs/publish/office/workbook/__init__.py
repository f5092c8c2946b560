"""``calculations.xlsx``: every closed-form check, the schedule of works and the risks as live formulas.

Each formula is saved with the value that the report has, so the file reads the same before it is recalculated. Each
sheet of calculations returns its checks as ``Live`` objects. They fill the sheet of checks, whose cells the schedule,
the registers and the verdict refer to. So a changed input reaches the verdict.
"""

import io
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.earthworks.spoil_rules import RETAINED
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.risk.mechanisms import Mechanisms
from peatdocs.assessment.risk.register import Register
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.publish.office.text import dated, legal
from peatdocs.publish.office.workbook import cuts, package, places, risks, roads, spoil, verdict
from peatdocs.publish.office.workbook.factors import Factors
from peatdocs.publish.office.workbook.ground import GroundSheet
from peatdocs.publish.office.workbook.inherited import Inherited
from peatdocs.publish.office.workbook.live import Live
from peatdocs.publish.office.workbook.parameters import Parameters
from peatdocs.publish.office.workbook.sheet import Book
from peatdocs.publish.office.workbook.works import WorksSheets
from peatdocs.report.document import Cover


def write(assessment: Assessment, cover: Cover, path: Path) -> None:
    """The workbook, if the site has a location, earthworks or a register by mechanism to put in it."""
    import xlsxwriter

    if not any(assessment.find(kind) for kind in (Stability, Cuts, FloatingRoads, Spoil, Mechanisms)):
        return
    frame = io.BytesIO()
    workbook = xlsxwriter.Workbook(frame, {"in_memory": True})
    titles = {"title": legal(f"{cover.title}: calculations"), "author": legal(cover.consultant)}
    workbook.set_properties({**titles, "created": dated(assessment)})
    with ExitStack() as scratch_files:
        book = Book(workbook, cover, scratch_files)
        _write_sheets(book, assessment)
        book.close()
        package.write(frame, book.bodies, path)


def _write_sheets(book: Book, assessment: Assessment) -> None:
    stability, sampled = assessment.find(Stability), places.of_site(assessment)
    parameters = Parameters(book, assessment, _materials(assessment, sampled))
    factors = Factors(book, stability, parameters) if stability else None
    if factors and not assessment.site.settings.analysis.eurocode:
        factors.compare_with_eurocode(book)
    typed = factors.checks(assessment.of(Layout).footings) if factors else ()
    lives = [*typed, *_of_works(book, assessment, sampled, factors, parameters)]
    parameters.finish()
    works = WorksSheets(book, assessment, lives)
    if register := assessment.find(Register):
        risks.write_register(book, register, factors, works)
    if mechanisms := assessment.find(Mechanisms):
        risks.write_mechanisms(book, mechanisms)
    if "peat_management" in assessment.results:
        from peatdocs.publish.office.workbook import peat_plan  # It needs the GIS libraries.

        peat_plan.write(book, assessment)
    verdict.write(book, assessment, works)


def _of_works(
    book: Book,
    assessment: Assessment,
    sampled: Sequence[places.CheckedPlaces],
    factors: Factors | None,
    parameters: Parameters,
) -> Iterator[Live]:
    """Write the sheets of the ground and the earthworks, and give their checks."""
    site, stored, ground = assessment.site, assessment.find(Spoil), None
    inherited = Inherited(assessment, factors)
    if sampled or (stored and stored.areas["kind"].isin(RETAINED).any()):
        ground = GroundSheet(book, site.settings.analysis, parameters)
        yield from ground.checks(sampled, factors, assessment.find(Stability))
    if assessment.find(Cuts):
        yield from cuts.write(book, assessment, factors, parameters)
    if floating := assessment.find(FloatingRoads):
        yield from roads.write(book, floating, site, parameters, inherited)
    if stored:
        yield from spoil.write(book, stored, assessment.of(Layout), ground, parameters, inherited)
    if ground:
        ground.table.close("band")


def _materials(assessment: Assessment, sampled: Sequence[places.CheckedPlaces]) -> list[str]:
    """The names of the materials that any sheet uses, starting with those of the probes and elements."""
    stability, faces = assessment.find(Stability), assessment.find(Cuts)
    floating, stored = assessment.find(FloatingRoads), assessment.find(Spoil)
    tables = [each.rows for each in sampled]
    if faces:
        tables.append(faces.faces)
    if floating:
        tables.append(floating.roads)
    if stored:
        tables.append(stored.areas)
    used = (name for table in tables for name in table["material"])
    return list(dict.fromkeys([*(stability.materials if stability else ()), *used]))
