"""Reads the sheets of an Excel workbook, straight from its XML.

The fast libraries give an error or an uncalculated formula as an empty cell, and 5% as 0.05, each of which would be
misread. They also fill in the whole rectangle up to a stray cell. So the few parts that matter are read here.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from itertools import islice
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from peatdocs.inputs import limits
from peatdocs.inputs.reader import number_formats
from peatdocs.inputs.reader.sheet import OLD_OR_LOCKED, UNCALCULATED, TextRows, check_cells, check_size, too_large
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.wording import quoted

_TRUE, _FALSE = ("1", "true"), ("0", "false")
_MOST_HELD = 1_000_000
"""No row or list of styles that a spreadsheet writes has this many XML elements."""
_SAVE = "Open it, and save it as an Excel workbook (.xlsx) with no password, or as CSV."
_DAMAGE = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, ValueError, EOFError, RuntimeError)


def sheets(data: bytes) -> list[TextRows]:
    """The sheets, of which a hidden one has only its first rows."""
    if data.startswith(OLD_OR_LOCKED):
        raise RefusedError("unreadable-file", "It has a password, or is in Excel's old format.", _SAVE)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return list(_Workbook(archive).sheets())
    except (*_DAMAGE, OSError):
        raise RefusedError("unreadable-file", "It is damaged, or is not an Excel workbook.", _SAVE) from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_UNPACKED_MB * 1e6:
            raise too_large(f"It unpacks to more than {limits.WORKBOOK_UNPACKED_MB} MB")
        self._archive = archive
        self._cells = 0
        # A part's name is in any letter case, and is whatever the part that links to it says.
        self._names = {unquote(name).replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}
        self._book = dict(self._links("").values())["officeDocument"]
        self._parts = self._links(self._book)
        kinds = {kind: part for kind, part in self._parts.values() if part in self._names}
        items = self._elements(kinds["sharedStrings"], "si") if "sharedStrings" in kinds else ()
        self._strings = [_text(item) for item in items]
        self._formats: dict[str, number_formats.Format] = {}
        self._telling_rules: set[str] = set()
        if "styles" in kinds:
            self._read_formats(kinds["styles"])
        settings = {key: value for e in self._elements(self._book, "workbookPr", "calcPr") for key, value in e.items()}
        self._epoch = datetime(1904, 1, 1) if settings.get("date1904") in _TRUE else datetime(1899, 12, 30)
        # A program that cannot calculate stores 0 for each formula, and asks whoever opens the file to do the sums.
        self._left_to_calculate = settings.get("fullCalcOnLoad") in _TRUE or settings.get("forceFullCalc") in _TRUE
        saved_stale = settings.get("calcMode") == "manual" and settings.get("calcOnSave") in _FALSE
        self._stale = saved_stale or settings.get("calcCompleted") in _FALSE
        self._formulas: dict[int, list[tuple[int, bool]]] = {}

    def sheets(self) -> Iterator[TextRows]:
        entries = [dict(entry.attrib) for entry in self._elements(self._book, "sheet")]
        if not entries:
            raise ValueError
        for entry in entries:
            link = {key.rpartition("}")[2]: value for key, value in entry.items()}["id"]
            if entry.get("state", "visible") == "visible":
                yield self._sheet(entry.get("name", ""), self._parts.pop(link)[1])
            else:
                # A fault in a sheet that is not read is no reason to refuse the others.
                with suppress(RefusedError, *_DAMAGE):
                    yield self._hidden_sheet(entry.get("name", ""), self._parts.pop(link)[1])

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """By its id, the kind and the name of each part that this one links to. The package itself is ``""``."""
        folder, name = posixpath.split(part)
        links = {}
        for link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship"):
            target = posixpath.join("/", folder, unquote(link.attrib["Target"]).replace("\\", "/"))
            links[link.attrib["Id"]] = (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(target).lstrip("/").lower(),
            )
        return links

    def _elements(self, part: str, *names: str) -> Iterator[Element]:
        """The XML elements with these names in one part of the workbook. Each is cleared once used, to save memory."""
        with self._archive.open(self._names[part]) as file:
            if b"<!DOCTYPE" in file.peek(4096).replace(b"\0", b""):  # type: ignore[attr-defined]
                raise ValueError
            endings = tuple(f"}}{name}" for name in names)
            held = given = 0
            for _, element in ElementTree.iterparse(file):
                held += 1
                if element.tag.endswith(endings):
                    yield element
                    element.clear()
                    held, given = 0, given + 1
                    if given > 3 * limits.ROWS:
                        raise too_large(f"It has more than {limits.ROWS:,} rows")
                elif held > _MOST_HELD:
                    raise ValueError

    def _read_formats(self, part: str) -> None:
        """Read the number format of each style, and note which conditional formats put a sign or a unit by a number."""
        codes, used = dict(number_formats.BUILT_IN), []
        for element in self._elements(part, "numFmts", "cellXfs", "dxfs"):
            if element.tag.endswith("numFmts"):
                codes |= {int(child.attrib["numFmtId"]): child.attrib["formatCode"] for child in element}
            elif element.tag.endswith("cellXfs"):
                used = [int(child.get("numFmtId", 0)) for child in element]
            else:
                self._telling_rules |= {str(index) for index, style in enumerate(element) if _adds_words(style)}
        parsed = {code: number_formats.parse(codes[code]) for code in set(used) & codes.keys()}
        self._formats = {str(style): parsed[code] for style, code in enumerate(used) if code in parsed}

    def _sheet(self, name: str, part: str) -> TextRows:
        rows: dict[int, list[str]] = {}
        doubts: list[RefusedError] = []
        line, spans, self._formulas = 0, [], {}
        for element in self._elements(part, "row", "mergeCell", "conditionalFormatting"):
            if element.tag.endswith("mergeCell"):
                spans.append(element.attrib["ref"])
            elif element.tag.endswith("conditionalFormatting"):
                if not doubts and any(rule.get("dxfId") in self._telling_rules for rule in element):
                    doubts.append(_unread_rule(element.get("sqref", "")))
            else:
                above, line = line, int(element.get("r") or line + 1)
                if not above < line < 10**8:
                    raise ValueError
                if row := self._row(element, line):
                    check_size(row, len(rows), line)
                    self._count(len(row))
                    rows[line] = row
        self._mark_uncalculated(rows)
        for span in spans:
            self._spread(span, rows)
        return TextRows(list(rows.values()), list(rows), name, doubts=doubts)

    def _hidden_sheet(self, name: str, part: str) -> TextRows:
        first = islice(self._elements(part, "row"), limits.TITLE_ROWS)
        rows = [row for element in first if (row := self._row(element, 0))]
        return TextRows(rows, list(range(len(rows))), name, hidden=True)

    def _mark_uncalculated(self, rows: dict[int, list[str]]) -> None:
        """Mark, in place, each formula whose stored result cannot be trusted.

        That is every formula if the workbook was saved without being calculated. Otherwise it is those of a column in
        which every result is 0: any other result shows that the column was calculated, so its zeros are true.
        """
        for index, formulas in self._formulas.items():
            if self._stale or all(is_zero for _, is_zero in formulas):
                for line, _ in formulas:
                    rows[line][index] = UNCALCULATED

    def _row(self, element: Element, line: int) -> list[str]:
        """The text of a row's cells, as far as the last that has any. A formula that may be uncalculated is noted."""
        row: list[str] = []
        index = -1
        for cell in element:
            place = cell.get("r")
            index = _column(place.rstrip("0123456789")) if place else index + 1
            if len(cell) and (text := self._cell(cell)):
                if index >= limits.COLUMNS:
                    raise too_large(f"It has more than {limits.COLUMNS:,} columns", line)
                row += [""] * (index + 1 - len(row))
                row[index] = text
                if (self._left_to_calculate or self._stale) and cell[0].tag.endswith("}f"):
                    is_zero = cell.findtext(cell.tag[:-1] + "v") in (None, "", "0", "0.0")
                    self._formulas.setdefault(index, []).append((line, is_zero))
        return row

    def _cell(self, cell: Element) -> str:
        """A cell's text, by its type: inline text, shared text (``s``), a truth value (``b``) or a number (``n``)."""
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return "".join(_text(child) for child in cell if child.tag.endswith("}is"))
        value = cell.findtext(cell.tag[:-1] + "v")
        if not value:
            return UNCALCULATED if kind != "str" and cell[0].tag.endswith("}f") else ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "FALSE" if value == "0" else "TRUE"
        if kind != "n":
            return value.strip()
        number_format = self._formats.get(cell.get("s", "0"), ())
        return number_formats.text_of(float(value), number_format, self._epoch)

    def _spread(self, span: str, rows: dict[int, list[str]]) -> None:
        """Copy the text of a cell that is merged down a column into each of its rows, in place."""
        if match := re.fullmatch(r"([A-Z]+)(\d+):\1(\d+)", span):
            index, first, last = _column(match[1]), int(match[2]), int(match[3])
            self._count(max(last - first, 0))
            text = "".join(rows.get(first, [])[index : index + 1])
            for row in (rows[line] for line in range(first + 1, last + 1) if text and line in rows):
                self._count(max(index + 1 - len(row), 0))
                row += [""] * (index + 1 - len(row))
                row[index] = text

    def _count(self, cells: int) -> None:
        self._cells += cells
        check_cells(self._cells)


def _text(item: Element) -> str:
    """Plain or formatted text, without any phonetic guide."""
    plain = item[0].text if len(item) == 1 and item[0].tag.endswith("}t") else None
    if plain and "_x" not in plain and "\r" not in plain:
        return plain.strip()
    runs = (child for child in item if child.tag.endswith(("}t", "}r")))
    text = "".join(part.text or "" for run in runs for part in run.iter() if part.tag.endswith("}t"))
    return re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda escape: chr(int(escape[1], 16)), text).replace("\r", "").strip()


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """The index of a column from its letters: 0 for A."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _adds_words(style: Element) -> bool:
    """Whether the style of a rule of conditional formatting puts a sign or a unit beside a number."""
    codes = (part.get("formatCode", "") for part in style if part.tag.endswith("}numFmt"))
    return any((section.before + section.after).strip() for code in codes for section in number_formats.parse(code))


def _unread_rule(cells: str) -> RefusedError:
    message = (
        f"Conditional formatting may show a sign or a unit in {quoted(cells)}, and only the bare numbers are read."
    )
    return RefusedError("ambiguous-number", message, "Type any sign or unit that matters, such as >3.0, into its cell.")
