"""The functions with which a template places tables, figures, equations and links."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from peatdocs import appearance, equations, packaged
from peatdocs.assessment.steps import Assessment
from peatdocs.figures import render, webmap
from peatdocs.figures.catalogue import Drawing, TitleBlock
from peatdocs.inputs.wording import nearest
from peatdocs.report import document
from peatdocs.report.markdown import Reader
from peatdocs.report.safe_tables import for_template, known
from peatdocs.report.sandbox import as_text
from peatdocs.report.sources import TemplateFinder
from peatdocs.report.tables import Col, Tabulator

_UNNUMBERED_SHEET = TitleBlock("", "", "", (), "", ())


@dataclass
class Placing:
    """The functions that templates call to place tables, figures and links: one for each public method.

    Most return a mark, which ``markdown.Reader`` later replaces with the block or the link.
    """

    _assessment: Assessment
    _sources: TemplateFinder
    _reader: Reader
    _tabulator: Tabulator
    _cited: set[str] = field(default_factory=set)

    def table(
        self,
        rows: Any,
        caption: str,
        columns: Sequence[Col],
        *,
        label: str = "",
        note: str = "",
        foot: Any = None,
        landscape: bool = False,
        form: bool = False,
    ) -> Markup:
        """A table, if there are any rows."""
        made = self._tabulator.columns(rows, columns, foot)
        if not made:
            return Markup()
        return self._place(document.Table(made, _line(caption), "", _label(label), self._spans(note), landscape, form))

    def facts(self, rows: Sequence[tuple[str, Any]]) -> Markup:
        """Names and values, without the values that are empty."""
        given = tuple((_line(name), self._spans(value)) for name, value in rows if known(value))
        return self._place(document.Facts(given)) if given else Markup()

    def figure(self, name: str, caption: str, /, *, label: str = "", **arguments: Any) -> Markup:
        """A chart or a diagram."""
        return self._place(document.Figure(self._drawing(name, arguments), _line(caption), label=_label(label)))

    def plan(self, name: str, title: str, /, *, label: str = "", **arguments: Any) -> Markup:
        """An A3 plan. One that takes several sheets starts with their key plan, which has the label."""
        from peatdocs.figures.framing.tiles import tiling_of  # A site with no plan needs no GIS library.

        drawing = self._drawing(name, {**arguments, "sheet": _UNNUMBERED_SHEET, "tile": 0})
        title = _line(title)
        count = len(tiling_of(self._assessment, name.removeprefix("plans.")).frames)
        sheets = [
            document.Figure(drawing.given(tile=number), f"{title}: sheet {number} of {count}", "plan")
            for number in range(1, count + 1)
        ]
        whole = document.Figure(drawing, f"{title}: key plan" if count else title, "plan", label=_label(label))
        return self._place(whole, *sheets)

    def photographs(self) -> Markup:
        """Every picture in ``photos/``."""
        photos = self._assessment.site.photos
        return self._place(*(document.Figure(photo.path, _line(photo.caption), "photo") for photo in photos))

    def web_map(self, name: str, caption: str) -> Markup:
        """An interactive map, on the website."""
        if self._sources.caller():
            webmap.check_view(self._assessment, name)
        return self._place(document.WebMap(_label(name), _line(caption)))

    def equation(self, latex: str, *, label: str = "") -> Markup:
        """An equation, which is numbered if it has a label."""
        self._try(lambda: equations.as_svg(latex), "this equation cannot be typeset")
        return self._place(document.Equation(str(latex), label=_label(label)))

    def new_page(self) -> Markup:
        """A page break."""
        return self._place(document.PageBreak())

    def callout(self, band: str = "", *, caller: Callable[[], str]) -> Markup:
        """The text of a ``{% call %}`` block, set apart in a band's colour."""
        blocks = self._reader.blocks(caller())
        return self._place(document.Callout(blocks, appearance.BAND_TINTS.get(band, ""))) if blocks else Markup()

    def ref(self, label: str) -> str:
        """A link that reads such as ``Table 7.1``, once everything has its number."""
        return self._reader.marks.inline(document.Span("", target=_label(label)))

    def cite(self, *keys: str, brackets: bool = False) -> str:
        """``Bishop (1955)``, or ``(Bishop 1955)``. The work is then listed in the references."""
        works = self._works()
        for key in keys:
            if key not in works:
                raise LookupError(f"there is no reference '{key}', and the nearest is '{nearest(key, works, 0)}'")
        self._cited.update(keys)
        names = [re.sub(r"[()]", "", works[key]["cite"]) if brackets else works[key]["cite"] for key in keys]
        links = [self._reader.marks.inline(document.Span(name, target="references")) for name in names]
        return f"({'; '.join(links)})" if brackets else " and ".join(links)

    def references(self) -> list[str]:
        """The entries of the works cited so far, in alphabetical order."""
        return sorted({self._works()[key]["text"] for key in self._cited}, key=str.casefold)

    def _works(self) -> dict[str, dict[str, str]]:
        own = self._assessment.site.settings.report.references
        return packaged.catalogue("references") | {key: work.model_dump() for key, work in own.items()}

    def _drawing(self, name: str, arguments: dict[str, Any]) -> Drawing:
        drawing = Drawing(name, tuple(sorted((key, _frozen(value)) for key, value in arguments.items())))
        self._try(lambda: render.as_pdf(drawing, self._assessment), f"'{name}' cannot be drawn with these values")
        return drawing

    def _try(self, make: Callable[[], bytes], complaint: str) -> None:
        """If the caller is the site's own template, make the thing now, while a failure can be traced to its line."""
        if self._sources.caller():
            try:
                make()
            except Exception as error:
                raise ValueError(complaint) from error

    def _place(self, *blocks: document.Block) -> Markup:
        return self._reader.marks.place(*blocks)

    def _spans(self, value: Any) -> document.Text:
        return self._reader.marks.spans(_line(value))


def _line(value: Any) -> str:
    return " ".join(as_text(value).split())


def _label(label: str) -> str:
    if not re.fullmatch(r"[\w-]*", label, re.ASCII):
        raise ValueError(f"the label '{label}' may have only letters, digits and hyphens")
    return str(label)


def _frozen(value: Any) -> Any:
    """An argument of a drawing, with its lists as tuples, so that the drawing can be hashed."""
    value = for_template(value)
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value
