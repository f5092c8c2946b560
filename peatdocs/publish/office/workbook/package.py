"""Makes the workbook's file, which is a zip of XML parts, from XlsxWriter's parts and our own rows.

XlsxWriter writes everything but the bodies of the tables. It searches each formula for functions that are newer than
Excel 2007. Ours use none, and on a large site that search would take most of the time. So XlsxWriter is given one blank
row to stand for each body, and the body's own markup is put in that row's place here.
"""

import io
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

from peatdocs.publish.office import zipping


class BodyRows:
    """The markup of one sheet's tables. It waits in a scratch file, so that memory does not grow with the site."""

    def __init__(self, scratch: IO[bytes]) -> None:
        self._scratch = scratch
        self.runs: dict[int, int] = {}
        """The length in bytes of each unbroken run of rows, by the number of its last row."""

    def add(self, row: int, cells: str) -> None:
        """Keep the markup of a row's cells. Rows count from 1, and come in order."""
        length = self._scratch.write(f'<row r="{row}">{cells}</row>'.encode())
        # A row that follows straight on from a run extends that run.
        self.runs[row] = self.runs.pop(row - 1, 0) + length

    def within(self, sheet: bytes) -> Iterator[bytes]:
        """The XML of a sheet, in pieces, with each run of rows in place of the blank row that has its last number."""
        self._scratch.seek(0)
        position = 0
        for last, length in self.runs.items():
            start = sheet.index(b'<row r="%d"' % last, position)
            yield sheet[position:start]
            for done in range(0, length, zipping.CHUNK_BYTES):
                yield self._scratch.read(min(zipping.CHUNK_BYTES, length - done))
            position = sheet.index(b"</row>", start) + len(b"</row>")
        yield sheet[position:]


def write(frame: io.BytesIO, bodies: Sequence[BodyRows], path: Path | IO[bytes]) -> None:
    """Copy the ``frame`` that XlsxWriter made to ``path``, with the rows of each sheet, which are in the same order."""
    by_part = {f"xl/worksheets/sheet{number}.xml": body for number, body in enumerate(bodies, start=1)}
    with zipfile.ZipFile(frame) as parts, zipping.new_zip(path) as packed:
        for name in parts.namelist():
            xml = parts.read(name)
            zipping.add(packed, name, by_part.pop(name).within(xml) if name in by_part else [xml])
    assert not by_part, "XlsxWriter has named its sheets in a new way."
