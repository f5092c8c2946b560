"""Ways to measure a plan on the printed page."""

import io

import numpy as np
import shapely
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from PIL import Image, ImageColor
from scipy import ndimage

from peatdocs import appearance
from peatdocs.figures import render
from peatdocs.figures.catalogue import Drawing, TitleBlock
from peatdocs.figures.framing.frame import MAP
from peatdocs.figures.layers.markers import OUTLINES
from peatdocs.figures.plans.paper import PaperMarkers
from tests.figures import drawn
from tests.figures.mapped import probes
from tests.support import assessed, make_site

SHEET = TitleBlock("A title", "Plan 4.1", "A project", (("Revision", "B"),), "A firm", ("Draft",))
MM_PER_POINT = 25.4 / 72
PIXELS_PER_MM = 4


def site_of(folder, places, files=None, **keys):
    return assessed(make_site(folder, {"probes.csv": probes(places)} | (files or {}), **keys))


def words(assessment, name="factors", sheet=SHEET, **arguments):
    return drawn.words(assessment, f"plans.{name}", sheet=sheet, **arguments)


def printed(assessment, name="factors", sheet=SHEET, **arguments):
    """The page's pixels, with the bottom row first."""
    png = render.as_png(drawn.as_pdf(assessment, f"plans.{name}", sheet=sheet, **arguments), 25.4 * PIXELS_PER_MM)
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))[::-1].astype(int)


def blobs(pixels, colour):
    """The centres, in mm, of the patches of a colour on the map."""
    alike = np.abs(pixels[:, : int(MAP[2] * PIXELS_PER_MM)] - ImageColor.getrgb(colour)).max(axis=2) < 12
    patches, count = ndimage.label(alike)
    centres = ndimage.center_of_mass(alike, patches, range(1, count + 1))
    return (np.reshape(centres, (-1, 2))[:, ::-1] + 0.5) / PIXELS_PER_MM


def paper_of(assessment, name="factors", **arguments):
    sheet = {} if name in ("key", "part") else {"sheet": SHEET}
    return Drawing(f"plans.{name}").function()(assessment, **sheet | arguments)


def markers_on(paper):
    return [stroke for _, stroke in paper.drawn if isinstance(stroke, PaperMarkers)]


def inked(assessment, name="factors", **arguments):
    """Each text with the outline of its ink, measured by matplotlib, and a disc for each symbol."""
    paper = paper_of(assessment, name, **arguments)
    texts = []
    for line in paper.words:
        font = FontProperties(fname=appearance.font_file(line.type.style), size=line.type.size)
        ink = shapely.multipoints(TextPath((0, 0), line.text, prop=font).vertices * MM_PER_POINT).envelope
        ink = shapely.affinity.rotate(ink, line.angle, origin=(0, 0))
        texts.append((line.text, shapely.affinity.translate(ink, line.x, line.y)))
    discs = []
    for markers in markers_on(paper):
        across = 2 * np.abs(OUTLINES[markers.symbol.marker]).max() * markers.symbol.size
        if across > 0.85:  # Smaller ones are the dots at the ends of leaders.
            discs.extend(shapely.buffer(shapely.points(markers.places), 0.45 * across))
    return texts, discs


def collisions(texts, discs):
    outlines = np.array([outline for _, outline in texts])
    first, second = shapely.STRtree([*outlines, *discs]).query(outlines, predicate="intersects")
    return [
        (texts[a][0], texts[b][0] if b < len(texts) else "a symbol")
        for a, b in zip(first, second, strict=True)
        if a < b
    ]
