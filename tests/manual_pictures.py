"""The script that remakes the pictures of the README and the walk-through: ``python -m tests.manual_pictures``.

It follows the whole walk-through, so it also finds any output that the page misquotes. It needs Chromium and Pango, and
takes some minutes, so CI does not run it.
"""

import contextlib
import io
import tempfile

import pypdfium2
from PIL import Image, ImageOps

import peatdocs
from tests import walk_through
from tests.browser import chromium
from tests.support import ROOT, SITES
from tests.walk_through import BUILD, SITE

ASSETS = ROOT / "docs" / "assets"
WINDOW_WIDTH = 900
PAGE_HEIGHT = 800
GAP = 12
KEY_PLAN = " at A4"  # The end of its scale, which comes on no earlier page.
SETTLE_MS = 2000  # For the typeface, the pictures and a map's layers to be drawn.
REBUILD_MS = 300_000


def save(picture, name):
    """Write one of the walk-through's pictures. WebP keeps the shading of a map, which a small PNG would not."""
    picture.save(ASSETS / "walk-through" / f"{name}.webp", quality=90, method=6)


def framed(picture):
    return ImageOps.expand(picture.convert("RGB"), 1, "#b8c0c4")


def photograph(page, name):
    save(framed(Image.open(io.BytesIO(page.screenshot()))), name)


def show(page, address, height):
    page.set_viewport_size({"width": WINDOW_WIDTH, "height": height})
    page.goto(address)
    page.wait_for_timeout(SETTLE_MS)


def photograph_built(page, file, height, name):
    show(page, (BUILD / file).resolve().as_uri(), height)
    photograph(page, name)


def photograph_a_slip(page):
    """The preview, after a word is misspelt."""
    with peatdocs.serve(SITE, port=0) as preview:
        show(page, f"{preview.url}conclusions.html", 560)
        walk_through.edit("text/conclusions.md", "lowest.factor", "lowst.factor")
        page.get_by_text("lowst").wait_for(timeout=REBUILD_MS)
        page.get_by_text("In our opinion").evaluate("words => words.scrollIntoView({block: 'center'})")
        photograph(page, "preview")
    walk_through.edit("text/conclusions.md", "lowst.factor", "lowest.factor")


def printed_pages(build, *phrases):
    """The cover of a build's PDF, and beside it the first page that has each of these phrases."""
    with contextlib.closing(pypdfium2.PdfDocument(build / "report.pdf")) as report:
        texts = [page.get_textpage().get_text_bounded() for page in report]
        numbers = [0, *(next(n for n, text in enumerate(texts) if words in text) for words in phrases)]
        pages = [report[number] for number in numbers]
        pictures = [framed(page.render(PAGE_HEIGHT / page.get_height()).to_pil()) for page in pages]
    width = sum(picture.width + GAP for picture in pictures) - GAP
    row = Image.new("RGB", (width, pictures[0].height), "white")
    left = 0
    for picture in pictures:
        row.paste(picture, (left, 0))
        left += picture.width + GAP
    return row


def remake_the_readmes():
    build = peatdocs.build(SITES / "slieveacurry", only="pdf")
    pages = printed_pages(build.folder, KEY_PLAN, "Depth is interpolated")
    pages.quantize(256, Image.Quantize.FASTOCTREE).save(ASSETS / "report.png", optimize=True)


def remake_the_walk_throughs(page):
    reader = walk_through.Reader()
    walk_through.mend_the_files(reader)
    walk_through.draft(reader)
    photograph_built(page, "index.html", 1060, "draft")
    photograph_built(page, "works/spur-t3.html", 760, "part")
    photograph_built(page, "maps/next_probes.html", 620, "next-probes")
    walk_through.complete(reader)
    photograph_a_slip(page)
    walk_through.issue(reader)
    save(printed_pages(BUILD, "For planning", KEY_PLAN), "issued")
    walk_through.revise(reader)
    photograph_built(page, "changes.html", 535, "changes")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch), chromium() as browser:
        remake_the_readmes()
        remake_the_walk_throughs(browser.new_page())
