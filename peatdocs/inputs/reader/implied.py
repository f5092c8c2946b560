"""Fills the columns that a file may leave out: the names of probes, and the kind of each element."""

import re

import numpy as np
import pandas as pd

from peatdocs.findings import Severity
from peatdocs.formats import counted
from peatdocs.inputs.reader.body import SheetBody
from peatdocs.inputs.reader.headings import Matcher
from peatdocs.inputs.reader.sheet import TableFile, TextRows
from peatdocs.inputs.wording import quoted

TURBINE, ELEMENT = "turbine", "element"
_SAYS_TURBINES = re.compile(r"turbine|(?<![a-z])wtg", re.IGNORECASE)
_TURBINE_ID = re.compile(r"(?:t|wtg?|turbine)[ _.-]*\d+[a-z]?", re.IGNORECASE)
_OTHER_WORKS = re.compile(
    r"mast|sub-?station|compound|borrow|pit\b|road|track|pond|lagoon|hard ?stand|crane|laydown|battery|bess", re.I
)


def drop_blank_ids(sheet: TextRows, at: int, matcher: Matcher, source: TableFile) -> None:
    """Ignore an id column that holds only zeros or blanks, such as the ``Id`` that ArcGIS gives each new layer.

    Its heading is removed in place, but only if another column has the ids or the rows can be numbered instead.
    """
    header, rows = sheet.rows[at], sheet.rows[at + 1 :]
    rivals = {
        index: column for index, text in enumerate(header) if (column := matcher.column(text)) and column.name == "id"
    }
    blank = [index for index in rivals if all("".join(row[index : index + 1]) in ("", "0", "0.0") for row in rows)]
    can_be_numbered = len(rows) > 1 and any(column.usual for column in rivals.values())
    if "id" not in source.reading.columns and (len(blank) < len(rivals) or can_be_numbered):
        for index in blank:
            source.converted("id", f"The column {quoted(header[index])} passed over, as it names nothing", len(rows))
            header[index] = " "  # Not empty, since the column is still there to be counted.


def number_rows(rows: pd.DataFrame, source: TableFile) -> pd.DataFrame:
    """Rows that have no names, numbered from 1."""
    source.converted("id", "Numbered in the order of the file, which names none", len(rows))
    return rows.assign(id=np.arange(1, len(rows) + 1).astype(str))


def with_kinds(rows: pd.DataFrame, body: SheetBody, sheet_name: str, source: TableFile) -> pd.DataFrame:
    """The rows of a file that has no ``kind`` column, each given the kind turbine or element.

    A row is a turbine if its id says so, or if the file is a list of turbines. Such a list often ends with a mast or a
    substation, so there an id that names other works makes an element.
    """
    signs = {
        "the heading of its ids": body.headings["id"].text,
        "the sheet's name": sheet_name,
        "the file's name": source.file.rpartition("/")[2],
    }
    sign = next((name for name, text in signs.items() if _SAYS_TURBINES.search(text)), "")
    turbines = ~rows["id"].str.contains(_OTHER_WORKS) if sign else rows["id"].str.fullmatch(_TURBINE_ID)
    source.converted("kind", f"Taken for a turbine, from {sign or 'its id'}", turbines.sum())
    if others := int((~turbines).sum()):
        message = f"Nothing shows the kind of {counted(others, 'row')}, so each is called an {ELEMENT}."
        remedy = "Add a column headed kind, with turbine, road, pond, borrow pit, compound or any other."
        source.say(Severity.NOTE, "assumed-kind", message, remedy, int(rows["line"][~turbines].iloc[0]), "kind")
    return rows.assign(kind=np.where(turbines, TURBINE, ELEMENT))
