"""Ways to look at a drawing."""

import io
from itertools import combinations

from matplotlib.text import Text
from pypdf import PdfReader

from peatdocs.figures import render
from peatdocs.figures.catalogue import Drawing
from peatdocs.figures.drafting import style


def as_pdf(assessment, name, **arguments):
    return render.as_pdf(Drawing(name, tuple(arguments.items())), assessment)


def text_of(pdf):
    """The text that a reader can search for."""
    return " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())


def words(assessment, name, **arguments):
    return text_of(as_pdf(assessment, name, **arguments))


def figure_of(assessment, name, **arguments):
    with style.styled("#1d4f5c"):
        figure = Drawing(name).function()(assessment, **arguments)
        figure.draw_without_rendering()
    return figure


def collisions(figure):
    """Upright labels that overlap, and any that leave the page. A line's own leading is allowed for."""
    texts = [text for axes in figure.axes for text in (*axes.texts, axes.xaxis.label, axes.yaxis.label)]
    texts += [text for axes in figure.axes if axes.get_legend() for text in axes.get_legend().findobj(Text)]
    boxes = [(text, text.get_window_extent().padded(-1.5)) for text in texts if text.get_text()]
    outside = [text for text, box in boxes if not (figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max))]
    upright = [(text, box) for text, box in boxes if text.get_rotation() % 90 == 0]
    return outside + [(a, b) for (a, first), (b, second) in combinations(upright, 2) if first.overlaps(second)]
