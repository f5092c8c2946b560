"""Sets some HTML as PDF/A pages with WeasyPrint, and notes what has fallen where.

Workers run this, so it imports nothing of the assessment. Lengths are in points, from the bottom left of a page.
"""

import atexit
import json
import logging
import mimetypes
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, Self

from peatdocs import appearance
from peatdocs.garbage import collected_afterwards
from peatdocs.publish import pango

SCHEME = "peatdocs:"
"""Starts the address of everything that the HTML may load."""
_POINTS_PER_PIXEL = 0.75
_VARIANT = "pdf/a-2b"


class Spot(NamedTuple):
    """The top left corner of something, on a page that is counted from 0."""

    page: int
    left: float
    top: float


class Link(NamedTuple):
    """A link to a place in the same document, which may be on pages that were set separately."""

    page: int
    label: str
    box: list[float]


class Bookmark(NamedTuple):
    """A heading, for the outline that a PDF viewer shows."""

    level: int
    title: str
    page: int
    left: float
    top: float


@dataclass(frozen=True)
class Typeset:
    """The pages that WeasyPrint made, and what fell where on them.

    Inner links and bookmarks are left out of ``pdf``, to be put in once all the document's pages are together.
    """

    count: int
    spots: Mapping[str, Spot]
    """Where each element that has an id begins."""
    links: list[Link]
    bookmarks: list[Bookmark]
    pdf: bytes

    def packed(self) -> bytes:
        """As bytes for the cache: one line of JSON, and then the PDF."""
        return json.dumps([self.count, self.spots, self.links, self.bookmarks]).encode() + b"\n" + self.pdf

    @classmethod
    def unpacked(cls, data: bytes) -> Self:
        """The reverse of :meth:`packed`."""
        line, _, pdf = data.partition(b"\n")
        count, spots, links, bookmarks = json.loads(line)
        spots = {name: Spot(*spot) for name, spot in spots.items()}
        return cls(count, spots, [Link(*each) for each in links], [Bookmark(*each) for each in bookmarks], pdf)


@dataclass(frozen=True)
class Copy:
    """The input for WeasyPrint: "copy" in the printer's sense. Calling it lays out the pages."""

    html: str
    css: str
    files: Mapping[str, bytes]
    """The pictures and equations, by their addresses after the scheme. Each address is a hash of its file."""

    def __call__(self) -> Typeset:
        """Set the pages."""
        with collected_afterwards(), _no_clock():
            return _described(self._rendered(self._printable()))

    def _rendered(self, html: str) -> Any:
        pango.prefer_this_environments_copy()
        from weasyprint import HTML

        stylesheet, fonts = _styles(self.css)
        source = HTML(string=html, url_fetcher=_fetcher(self.files))
        return source.render(fonts, stylesheets=[stylesheet], pdf_variant=_VARIANT)

    def _printable(self) -> str:
        """The HTML, with the replacement character in place of each character that no font has.

        PDF/A forbids the box that would be printed for it. Where the report's fonts lack a character, one of this
        computer's may have it, and only a trial page can tell.
        """
        rare = appearance.unprintable(self.html)
        if not rare:
            return self.html
        trial = self._rendered("".join(f"<p>a{character}a</p>" for character in rare))
        logger = logging.getLogger("weasyprint")
        disabled, logger.disabled = logger.disabled, True
        try:
            trial.write_pdf()
        finally:
            logger.disabled = disabled
        missing = {code for font in trial.fonts.values() for code in font.missing}
        return self.html.translate(dict.fromkeys(missing, "\N{REPLACEMENT CHARACTER}"))


def _described(document: Any) -> Typeset:
    """Take the anchors, inner links and bookmarks off WeasyPrint's pages, and write the rest."""
    spots: dict[str, Spot] = {}
    links, bookmarks = [], []
    for number, page in enumerate(document.pages):
        for name, (left, top, *_) in page.anchors.items():
            spots.setdefault(name, Spot(number, *_point(page, left, top)))
        for kind, label, (left, top, right, bottom), _ in page.links:
            if kind == "internal":
                links.append(Link(number, label, [*_point(page, left, bottom), *_point(page, right, top)]))
        bookmarks += [Bookmark(level, title, number, *_point(page, *at)) for level, title, at, _ in page.bookmarks]
        page.anchors, page.bookmarks = {}, []
        page.links = [link for link in page.links if link[0] != "internal"]
    # It is not compressed yet, since the tables have still to be drawn into it.
    pdf = document.write_pdf(pdf_variant=_VARIANT, uncompressed_pdf=True)
    return Typeset(len(document.pages), spots, links, bookmarks, pdf)


def _point(page: Any, x: float, y: float) -> tuple[float, float]:
    """From WeasyPrint's pixels, which run down the page."""
    return x * _POINTS_PER_PIXEL, (page.height - y) * _POINTS_PER_PIXEL


@lru_cache(maxsize=1)
def _styles(css: str) -> tuple[Any, Any]:
    """The parsed stylesheet and its fonts, which take longer to load than a page takes to set."""
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    files = {f"font/{style}": appearance.font_file(style).read_bytes() for style in appearance.FONT_STYLES}
    files |= {
        f"fallback/{style}": appearance.fallback_font_file(style).read_bytes() for style in appearance.FONT_STYLES
    }
    fonts = FontConfiguration()
    return CSS(string=css, font_config=fonts, url_fetcher=_fetcher(files)), fonts


# The fonts remove their temporary folder when they are dropped, which is too late once Python has begun to shut down.
atexit.register(_styles.cache_clear)


def _fetcher(files: Mapping[str, bytes]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnFiles(URLFetcher):  # type: ignore[misc]
        """Serves what the report itself made. No address leads to a file or a host."""

        def fetch(self, url: str, headers: object = None) -> Any:
            kind = "image/svg+xml" if url.endswith(".svg") else mimetypes.guess_type(url)[0] or "font/ttf"
            return URLFetcherResponse(url, files[url.removeprefix(SCHEME)], {"Content-Type": kind})

    return OwnFiles(allowed_protocols=(), fail_on_errors=True)


@contextmanager
def _no_clock() -> Iterator[None]:
    """Keep the time out of the embedded fonts, so that the same pages give the same bytes.

    Where HarfBuzz cannot subset a font, fontTools does, and dates it by the clock unless ``SOURCE_DATE_EPOCH`` is set.
    """
    unset = "SOURCE_DATE_EPOCH" not in os.environ
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    try:
        yield
    finally:
        if unset:
            del os.environ["SOURCE_DATE_EPOCH"]
