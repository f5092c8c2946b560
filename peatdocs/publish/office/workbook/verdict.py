"""The sheet that states the verdict, with its reservations and the result for each part of the works."""

from peatdocs import appearance, formats, packaged
from peatdocs.assessment.outcome import Verdict
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.publish.office.workbook.cells import Formula
from peatdocs.publish.office.workbook.formulas import PER_BAND, quoted
from peatdocs.publish.office.workbook.sheet import FIRST_ROW, Book, WorkbookSheet
from peatdocs.publish.office.workbook.works import PARTS, WorksSheets


def write(book: Book, assessment: Assessment, works: WorksSheets) -> None:
    """The verdict and the parts follow the sheet of checks. The reservations are the report's."""
    outcome, parts, words = assessment.outcome, assessment.of(Schedule).ranked, packaged.load("workbook.yml")
    sheet = WorkbookSheet(book, "Verdict", [column.width for column in PARTS.values()], words["verdict"])
    if works.checks.row > FIRST_ROW:
        # The verdicts are in the order of the bands, and a check that does not count comes after them all.
        headlines = ",".join(quoted(f"{packaged.load('verdict.yml')['headlines'][each]}.") for each in Verdict)
        rank = f"MIN(INT(MIN({works.checks.cells('order')})/{PER_BAND}),{len(Verdict)})"
        sheet.section(Formula(f"CHOOSE({rank},{headlines})", f"{outcome.headline}."))
        stale = f'COUNTIF({works.checks.cells("stale")},"yes")>0'
        sheet.note(Formula(f"IF({stale},{quoted(words['stale'])},{quoted(words['current'])})", words["current"]))
    sheet.note(f"The report says: {outcome.headline}.")
    for reservation in outcome.reservations:
        sheet.note(f"Reservation: {reservation.text}")
    if len(parts):
        sheet.section("The parts of the works", list(PARTS.values()))
        first = sheet.row
        for row in records(parts):
            cells = works.cells(row["id"])
            live = (Formula(cells[key], row[key]) for key in list(PARTS)[2:])
            sheet.add([row["id"], formats.sentence(row["description"]), *live])
        sheet.tint("F", appearance.BAND_TINTS, first)
