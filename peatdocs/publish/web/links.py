"""Where everything is on the website. It collects the pictures that the pages ask for."""

import copy
import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

from markupsafe import Markup

from peatdocs.publish.html import blocks_html, environment, table_html
from peatdocs.publish.publication import Publication
from peatdocs.publish.web import maps
from peatdocs.report.document import Equation, Figure, Table, WebMap

_MOST_STATIC_ROWS = 1000
_ROWS_ON_A_PAGE = 100
_PIXELS_IN_A_MM = 4.6
"""A little over true size, as the text is."""


class WebLinks:
    """Gives the HTML templates the website's addresses, pictures, maps and tables, as their ``Links``.

    Each picture that a page asks for is kept, and :meth:`files` gives them all to be written.
    """

    def __init__(self, publication: Publication, addresses: Mapping[str, str], site_maps: maps.Maps) -> None:
        self._publication, self._addresses, self._maps = publication, addresses, site_maps
        self._root = ""
        self._files: dict[str, bytes] = {}
        self._framed: set[str] = set()

    def within(self, addresses: Mapping[str, str]) -> Self:
        """A copy for another document, which has its own labels. Its pictures are kept with this one's."""
        other = copy.copy(self)
        other._addresses = addresses
        return other

    def from_page(self, name: str) -> Self:
        """A copy whose addresses are relative to one page, which may be in a folder. Its pictures are kept here too."""
        moved = copy.copy(self)
        moved._root, moved._framed = "../" * name.count("/"), set()
        return moved

    def href(self, label: str) -> str:
        """The address of a part of the report."""
        return self._root + self._addresses[label]

    def file(self, path: object) -> str:
        """The address of a file of the build."""
        return self._root + quote(str(path))

    def on_map(self, part: str) -> str:
        """The address that shows a part of the works on a map, if it has a position."""
        address = self._maps.of_part(part)
        return address and self._root + address

    def image(self, figure: Figure) -> Markup:
        """A picture, which opens at its full size."""
        picture = self._publication.picture(figure)
        address = self._kept(figure.kind, picture.suffix, picture.data)
        width, height = (round(_PIXELS_IN_A_MM * size) for size in (picture.width_mm, picture.height_mm))
        return Markup(macros().image(figure, address, width, height))

    def photograph(self, path: Path | None) -> str:
        """The address of the logo or of the cover's picture, if there is one."""
        picture = self._publication.photograph(path) if path else None
        return self._kept("cover", picture.suffix, picture.data) if picture else ""

    def equation(self, equation: Equation) -> str:
        """The address of an equation's SVG."""
        return self._kept("equation", ".svg", self._publication.equation(equation))

    def web_map(self, web_map: WebMap) -> Markup:
        """A map, in a frame. The first of each view on a page has an anchor."""
        anchor = "" if web_map.name in self._framed else f"map-{web_map.name}"
        self._framed.add(web_map.name)
        return Markup(macros().web_map(web_map, self._root + maps.address(web_map.name), anchor))

    def table(self, table: Table) -> Markup:
        """A table, with what ``tables.js`` needs. A long one has its first page as HTML and every row as data."""
        data: dict[str, Any] = {}
        if any(column.order for column in table.columns):
            data["orders"] = [column.order for column in table.columns]
        if not table.form and (placed := self._maps.in_table(table)):
            data["places"] = vars(placed) | {"map": self._root + self._maps.finder}
        if paged := len(table) > _MOST_STATIC_ROWS:
            data["size"] = _ROWS_ON_A_PAGE
            data["columns"] = [
                {
                    "cells": column.cells,
                    "colours": column.colours,
                    "links": [target and self.href(target) for target in column.targets],
                    "pieces": [
                        [(span.text, span.target and self.href(span.target)) for span in text] for text in column.texts
                    ],
                }
                for column in table.columns
            ]
        rows = table_html(table, self, rows=range(_ROWS_ON_A_PAGE) if paged else None)
        text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c") if data else ""
        return Markup(macros().table(table, rows, Markup(text), paged))

    def files(self) -> dict[str, bytes]:
        """The pictures that the pages so far have asked for, by path."""
        return self._files

    def _kept(self, kind: str, suffix: str, data: bytes) -> str:
        """Keep a picture to be written, and return its address.

        It is named by its contents, so that no browser shows an earlier revision's from its cache.
        """
        address = f"figures/{kind}-{hashlib.sha256(data).hexdigest()[:12]}{suffix}"
        self._files[address] = data
        return self._root + address


def macros() -> Any:
    """The macros of ``pages.html``."""
    return environment(Path(__file__).parent).get_template("pages.html", globals={"blocks_of": blocks_html}).module
