"""Zips the parts of a workbook, and stamps a finished one with a new fingerprint.

It is apart from ``workbook/`` so that a worker can stamp one without loading the assessment.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from peatdocs import bundles

CHUNK_BYTES = 2**20
_IN_FOOTER = re.compile(rb"Fingerprint \w+(?=&amp;R[^<]*</oddFooter>)")
"""As ``workbook/sheet.py`` writes it. A user's own words cannot match, since their ampersands are doubled."""


def new_zip(path: Path | IO[bytes]) -> zipfile.ZipFile:
    """An empty file. The quickest compression takes a third of the usual time, for a file that is a third larger."""
    return zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)


def add(packed: zipfile.ZipFile, name: str, pieces: Iterable[bytes]) -> None:
    """Write a part in chunks of one size, since some compressors give other bytes for the same text cut elsewhere."""
    waiting = bytearray()
    with packed.open(name, "w") as part:  # A part that is opened by name is always dated 1980.
        for piece in pieces:
            waiting += piece
            while len(waiting) >= CHUNK_BYTES:
                part.write(waiting[:CHUNK_BYTES])
                del waiting[:CHUNK_BYTES]
        part.write(waiting)


def restamped(bundle: bytes, fingerprint: str) -> bytes:
    """A bundle of workbooks with this fingerprint in their footers, byte for byte as if they were made with it."""
    stamped = {}
    for name, workbook in bundles.unpacked(bundle).items():
        copy = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(workbook)) as parts, new_zip(copy) as packed:
            for entry in parts.infolist():
                with parts.open(entry) as part:
                    add(packed, entry.filename, _with_fingerprint(part, entry.file_size, fingerprint))
        stamped[name] = copy.getvalue()
    return bundles.packed(stamped)


def _with_fingerprint(part: IO[bytes], size: int, fingerprint: str) -> Iterator[bytes]:
    """The XML of a part, in pieces. A sheet's footer comes after its rows, so only the end is searched."""
    for _ in range(size // CHUNK_BYTES - 1):
        yield part.read(CHUNK_BYTES)
    yield _IN_FOOTER.sub(f"Fingerprint {fingerprint}".encode(), part.read())
