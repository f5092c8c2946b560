"""Makes a one-page PDF of a plan's ``Paper``.

matplotlib is not used, since it spends far longer on each word and marker than a plan of thousands can afford.
"""

import io

import pikepdf

from peatdocs.figures.drafting.lettering import MM_PER_POINT
from peatdocs.figures.drafting.typecase import Typecase
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Words
from peatdocs.figures.printing import operators
from peatdocs.figures.printing.linework import Linework


def printed(paper: Paper) -> bytes:
    """The sheet at its true size. The same sheet gives the same bytes."""
    with pikepdf.new() as pdf:
        linework, typecase = Linework(pdf), Typecase("Words")
        for clip, stroke in paper.drawn:
            linework.draw(stroke, clip)
        linework.draw_halos([words for words in paper.words if words.halo])
        lettering = [_set(words, typecase) for words in paper.words]
        _, _, width, height = paper.page
        page = pdf.add_blank_page(page_size=(width / MM_PER_POINT, height / MM_PER_POINT))
        page.obj.Contents = pdf.make_stream("\n".join([linework.operators(paper.page), *lettering]).encode())
        page.obj.Resources = linework.resources()
        page.obj.Resources.Font = pikepdf.Dictionary(typecase.embedded(pdf))
        buffer = io.BytesIO()
        pdf.save(buffer, deterministic_id=True, min_version="1.4", fix_metadata_version=False)
    return buffer.getvalue()


def _set(words: Words, typecase: Typecase) -> str:
    """The operators for one line, which may be turned."""
    across, up = words.direction
    place = f"{across:.4f} {up:.4f} {-up:.4f} {across:.4f} {words.x / MM_PER_POINT:.2f} {words.y / MM_PER_POINT:.2f} Tm"
    shown = typecase.shown(words.text, words.type.style, words.type.size)
    return f"BT {operators.fill_colour(words.type.colour)} {place} {shown} ET"
