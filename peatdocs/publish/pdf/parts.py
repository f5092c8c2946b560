"""Cuts runs of pages out of the report. Each is a PDF/A, with those links and bookmarks that stay within it."""

import io
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Self

import pikepdf

from peatdocs.findings import Finding, InputError, Severity
from peatdocs.publish.pdf.saving import saved

_LONGEST_TITLE = "part 999 of 999, pages 99999 to 99999"
_SPARE_BYTES = 200
"""A part is sized before its number is known, under the title above. This allows for its real title."""


class Cutter:
    """Holds a finished PDF open, and makes smaller PDFs of its pages. ``name`` is what error messages call it."""

    def __init__(self, whole: bytes, name: str = "the PDF") -> None:
        self._name = name
        self._pdf = pikepdf.open(io.BytesIO(whole))
        self._pages = list(self._pdf.pages)
        self._numbers = {page.obj.objgen: number for number, page in enumerate(self._pages)}
        self._places = pikepdf.NameTree(self._pdf.Root.Names.Dests)
        self._outline = self._pdf.open_outline().root
        # Links are taken off the pages, and each part gets back those that stay within it.
        self._links = [list(page.obj.get("/Annots", ())) for page in self._pages]
        for page, links in zip(self._pages, self._links, strict=True):
            if links:
                del page.obj.Annots

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pdf.close()

    def extract(self, pages: range, name: str) -> bytes:
        """A PDF of these pages. Its title is the document's, followed by ``name``."""
        root = self._pdf.Root
        with pikepdf.new() as part:
            part.pages.extend(self._pages[number] for number in pages)
            copies = dict(zip(pages, part.pages, strict=True))
            for key in ("/OutputIntents", "/Metadata", "/ViewerPreferences"):
                part.Root[key] = part.copy_foreign(self._pdf.make_indirect(root[key]))
            part.Root.Lang = str(root.Lang)
            part.Root.PageLabels = pikepdf.Dictionary(Nums=[0, pikepdf.Dictionary(S=pikepdf.Name.D, St=pages[0] + 1)])
            with part.open_metadata(set_pikepdf_as_editor=False) as metadata:
                metadata["dc:title"] = f"{metadata['dc:title']}, {name}"
            self._keep_links(part, copies)
            with part.open_outline() as outline:
                outline.root.extend(self._bookmarks(self._outline, copies))
            return saved(part)

    def split(self, chapter_starts: Sequence[int], limit_mb: float) -> list[bytes]:
        """Cut the PDF into parts within the limit. Each ends where a chapter does, unless not even one would fit."""
        count, spans, start = len(self._pages), [], 0

        @cache
        def size(start: int, end: int) -> int:
            return len(self.extract(range(start, end), _LONGEST_TITLE)) + _SPARE_BYTES

        while start < count:

            def fits(end: int, start: int = start) -> bool:
                return size(start, end) <= limit_mb * 1e6

            chapter_ends = [end for end in (*chapter_starts, count) if end > start]
            end = _last(chapter_ends, fits) or _last(range(start + 1, chapter_ends[0]), fits)
            if end is None:
                raise _too_small(self._name, start, size(start, start + 1))
            spans.append(range(start, end))
            start = end
        return [
            self.extract(span, f"part {number} of {len(spans)}, pages {span.start + 1} to {span.stop}")
            for number, span in enumerate(spans, 1)
        ]

    def _keep_links(self, part: pikepdf.Pdf, copies: dict[int, pikepdf.Page]) -> None:
        for number, page in copies.items():
            page.obj.Annots = pikepdf.Array()
            for link in self._links[number]:
                if "/Dest" not in link:  # It leads out of the document.
                    page.obj.Annots.append(part.copy_foreign(link))
                elif (place := self._place(self._places[str(link.Dest)], copies)) is not None:
                    copy = part.copy_foreign(link)
                    copy.Dest = place
                    page.obj.Annots.append(copy)

    def _bookmarks(
        self, items: Iterable[pikepdf.OutlineItem], copies: dict[int, pikepdf.Page]
    ) -> Iterator[pikepdf.OutlineItem]:
        for item in items:
            children, place = list(self._bookmarks(item.children, copies)), self._place(item.destination, copies)
            if place is None:
                yield from children
            else:
                kept = pikepdf.OutlineItem(item.title, place)
                kept.children.extend(children)
                yield kept

    def _place(self, destination: object, copies: dict[int, pikepdf.Page]) -> pikepdf.Array | None:
        """The same destination in a part, or None if the part lacks its page."""
        assert isinstance(destination, pikepdf.Array)
        page, *view = destination.as_list()
        copy = copies.get(self._numbers[page.objgen])
        return None if copy is None else pikepdf.Array([copy.obj, *view])


def _last(ends: Sequence[int], fits: Callable[[int], bool]) -> int | None:
    """The last end that fits. It is sought in doubling steps, so that no trial is much larger than a part."""
    reach = 1
    while reach <= len(ends) and fits(ends[reach - 1]):
        reach *= 2
    count = bisect_left(ends, True, reach // 2, min(reach - 1, len(ends)), key=lambda end: not fits(end))
    return ends[count - 1] if count else None


def _too_small(name: str, page: int, size: int) -> InputError:
    message = f"Page {page + 1} of {name} takes {size / 1e6:.2f} MB by itself, which is over this limit."
    remedy = "Raise the limit, or use a smaller picture on that page."
    place = {"file": "site.yml", "column": "submission.max_file_mb"}
    return InputError([Finding(Severity.ERROR, "too-large", message, line=None, remedy=remedy, **place)])
