"""Gives the bound PDF its inner links, the places that they lead to, and its bookmarks."""

from collections.abc import Iterator, Sequence

import pikepdf

from peatdocs.publish.pdf.layout import Pages
from peatdocs.publish.typesetting import Link


def add(pdf: pikepdf.Pdf, sheets: Sequence[pikepdf.Page], pages: Pages) -> None:
    """Add the destinations, the links and the bookmarks. ``sheets`` are the PDF's pages."""

    def view(page: int, left: float, top: float) -> pikepdf.Array:
        return pikepdf.Array([sheets[page].obj, pikepdf.Name.XYZ, round(left, 2), round(top, 2), 0])

    labels = pages.labels()
    places = [part for label in sorted(labels) for part in (pikepdf.String(label), view(*labels[label]))]
    pdf.Root.Names = pikepdf.Dictionary(Dests=pdf.make_indirect(pikepdf.Dictionary(Names=places)))
    for link in _links(pages):
        if link.label in labels:
            _annotate(pdf, sheets[link.page], link)
    with pdf.open_outline() as outline:
        # Each open heading's level, with the list that those under it go into.
        above: list[tuple[int, list[pikepdf.OutlineItem]]] = [(0, outline.root)]
        for gathering in pages.gatherings:
            for level, title, page, left, top in gathering.typeset.bookmarks:
                item = pikepdf.OutlineItem(title, view(gathering.first + page, left, top))
                above = [each for each in above if each[0] < level]
                above[-1][1].append(item)
                above.append((level, item.children))
    pdf.Root.PageMode = pikepdf.Name.UseOutlines


def _links(pages: Pages) -> Iterator[Link]:
    """The links of every gathering, with their pages numbered through the whole document."""
    for gathering in pages.gatherings:
        yield from (link._replace(page=gathering.first + link.page) for link in gathering.typeset.links)


def _annotate(pdf: pikepdf.Pdf, sheet: pikepdf.Page, link: Link) -> None:
    annotation = pikepdf.Dictionary(
        Type=pikepdf.Name.Annot,
        Subtype=pikepdf.Name.Link,
        Border=[0, 0, 0],
        F=4,  # PDF/A wants each flagged to be printed.
        Rect=[round(edge, 2) for edge in link.box],
        Dest=pikepdf.String(link.label),
    )
    if "/Annots" not in sheet.obj:
        sheet.obj.Annots = pikepdf.Array()
    sheet.obj.Annots.append(pdf.make_indirect(annotation))
