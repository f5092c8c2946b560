"""Turns the bytes of a text file into text, whichever program saved it."""

import codecs
import re
from typing import NamedTuple

from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import SiteFolder

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The five bytes that Windows-1252 leaves undefined keep their Latin-1 meaning.
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1b]")


class Decoded(NamedTuple):
    """Text, with every line ended by a line feed, and the name of the encoding that it was in."""

    text: str
    encoding: str


def read_text(folder: SiteFolder, name: str, findings: Findings, *, limit_mb: float) -> Decoded | None:
    """A text file as Notepad, Word or any other program saves it. None after an error."""
    data = folder.read(name, limit_mb=limit_mb)
    return None if data is None else decode(data, name, findings)


def decode(data: bytes, name: str, findings: Findings) -> Decoded | None:
    """The text of a file's bytes. None after an error.

    A byte that is not UTF-8 is read as Windows-1252, so a file that two programs wrote to loses nothing.
    """
    remedy = "Save it again as plain text in UTF-8, or restore it from a copy."
    try:
        text, encoding = _decode(data)
    except UnicodeDecodeError:
        findings.error("not-text", "The file starts as Unicode text, but is damaged.", file=name, remedy=remedy)
        return None
    # DOS programs end a file with Ctrl-Z, and joining files leaves their byte order marks inside.
    text = text.rstrip("\x1a\0").replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if binary := _NOT_TEXT.search(text):
        line = text.count("\n", 0, binary.start()) + 1
        findings.error("not-text", "The file holds bytes that are not text.", file=name, line=line, remedy=remedy)
        return None
    return Decoded(text, encoding)


def _decode(data: bytes) -> tuple[str, str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding), encoding.upper()
    start = data[:400]
    for zeros, others, encoding in ((start[1::2], start[::2], "utf-16-le"), (start[::2], start[1::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return data.decode(encoding), "UTF-16"
    try:
        return data.decode("utf-8"), "UTF-8"
    except UnicodeDecodeError:
        return data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252), "Windows-1252"
