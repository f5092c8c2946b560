"""``report.docx``: the report's blocks as WordprocessingML (ECMA-376).

The body is streamed into the file as text, since a tree of objects for every cell of a long table takes minutes and
gigabytes. The markup is in ``parts/``.
"""

import uuid
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from peatdocs import appearance
from peatdocs.publish.office.text import dated
from peatdocs.publish.office.word import markup
from peatdocs.publish.office.word.body import WordBody
from peatdocs.publish.office.word.page_sizes import PAPERS
from peatdocs.publish.publication import Publication

_PARTS = {
    "[Content_Types].xml": "types.xml",
    "_rels/.rels": "package-relations.xml",
    "docProps/core.xml": "properties.xml",
    "word/_rels/document.xml.rels": "relations.xml",
    "word/_rels/fontTable.xml.rels": "font-relations.xml",
    **{f"word/{name}.xml": f"{name}.xml" for name in ("styles", "numbering", "settings", "fontTable")},
}
_FACES = {"Regular": "Regular", "Bold": "Bold", "Italic": "It", "BoldItalic": "BoldIt"}
_FONT_KEY = uuid.UUID("5c1f6a52-7d0e-4b8a-9f34-2e6b8c0d7a11")
"""Word wants the start of an embedded font scrambled with some key. Any will do."""


def write(publication: Publication, path: Path) -> None:
    """Write the Word file."""
    body = WordBody(publication)
    with ZipFile(path, "w") as package:
        with package.open(_entry("word/document.xml"), "w") as stream:
            for piece in body.pieces():
                stream.write(piece.encode())
        values = {
            "cover": publication.report.cover,
            "body": body,
            "papers": PAPERS,
            "faces": _FACES,
            "font_key": str(_FONT_KEY).upper(),
            "date": dated(publication.assessment).isoformat(),
        }
        for name, template in _PARTS.items():
            package.writestr(_entry(name), markup.part(template, **values))
        for paper in PAPERS:
            for edge in ("header", "footer"):
                text = markup.part(f"{edge}.xml", paper=paper, **values)
                package.writestr(_entry(f"word/{edge}-{paper.name}.xml"), text)
        for data, name in body.pictures.names.items():
            package.writestr(_entry(f"word/media/{name}", ZIP_STORED), data)
        for face, style in _FACES.items():
            font = _scrambled(appearance.font_file(style).read_bytes())
            # The quickest compression takes under half the usual time, for under a tenth more bytes.
            package.writestr(_entry(f"word/fonts/{face}.odttf"), font, compresslevel=1)


def _entry(name: str, compression: int = ZIP_DEFLATED) -> ZipInfo:
    """An entry with a fixed date, which is the same on every system."""
    entry = ZipInfo(name)
    entry.compress_type, entry.create_system = compression, 0
    return entry


def _scrambled(font: bytes) -> bytes:
    key = _FONT_KEY.bytes[::-1] * 2
    return bytes(byte ^ mask for byte, mask in zip(font, key, strict=False)) + font[len(key) :]
