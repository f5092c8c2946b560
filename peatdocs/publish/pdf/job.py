"""The job that makes one gathering's pages: WeasyPrint sets them, and then their tables are drawn in."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from peatdocs.publish.pdf.strips import StripTable
from peatdocs.publish.typesetting import Copy


@dataclass(frozen=True)
class GatheringJob:
    """All that is needed to make one gathering's pages, in a form that can be sent to a worker.

    Calling it gives a packed :class:`Typeset`. Lengths are in points.
    """

    copy: Copy
    tables: Mapping[str, StripTable]
    """The tables to draw, each by the key that is in the ids of its strips, such as ``table:0``."""
    accent: str
    top_margin: float

    @property
    def key(self) -> str:
        """Its key in the cache. The pictures need no part in it, since the HTML names each by a hash of its bytes."""
        spelt = repr((self.copy.css, self.copy.html, self.tables, self.accent, self.top_margin))
        return "pages " + hashlib.sha256(spelt.encode(errors="backslashreplace")).hexdigest()

    def __call__(self) -> bytes:
        """Make the pages."""
        from peatdocs.publish.pdf.filling import with_tables  # A process that only hands out jobs never loads it.

        return with_tables(self.copy(), self.tables, self.accent, self.top_margin).packed()
