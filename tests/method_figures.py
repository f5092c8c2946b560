"""Remakes the pictures in ``docs/methods/figures`` that are the program's own drawings. The SVG files are typed.

python -m peatdocs build sites/synthetic-bog
python -m tests.method_figures build/synthetic-bog
"""

import html
import re
import sys
from pathlib import Path

from PIL import Image

FOLDER = Path(__file__).parent.parent / "docs" / "methods" / "figures"
WIDEST_PIXELS = 1800
CAPTIONS = {
    "section": "Cross-section A: the ground and the critical surfaces",
    "collapse": "Cross-section A: collapse in the finite elements",
    "road-section": "The Saddle crossing road section: the ground and the critical surfaces",
    "bund": "The bund of SP2: the ground and the critical surfaces",
    "line-section": "Cross-section C: the ground and the critical surfaces",
    "slab": "Forces on a slab of peat on a long slope",
    "extrusion": "The forces on the block in the check for extrusion (not to scale)",
    "spoil": "The four kinds of storage (not to scale)",
    "cut-faces": "The critical slips, without and with a crack, at each face, to scale",
    "variogram": "Variogram of the depth",
    "long-section": "Long section of T3 Spur",
    "rainfall": "Rolling totals of rainfall against the triggers",
    "stability-map": "Factor of safety between the probes",
    "runout": "Sources, their risk before mitigation, and their run-out",
    "geomorphology": "Geomorphology",
}
"""The name of each picture in the manual, and its caption in the report."""


def pictures_by_caption(build):
    """The file of each picture on the pages of a built website."""
    pages = "".join(page.read_text(encoding="utf-8") for page in sorted(build.glob("*.html")))
    found = re.findall(r'<img src="([^"]+)"[^>]* alt="([^"]+)"', pages)
    return {html.unescape(caption): build / source for source, caption in found}


def write(build):
    pictures = pictures_by_caption(build)
    for name, caption in CAPTIONS.items():
        picture = Image.open(pictures[caption]).convert("RGB")
        picture.thumbnail((WIDEST_PIXELS, WIDEST_PIXELS), Image.Resampling.LANCZOS)
        picture.save(FOLDER / f"{name}.webp", quality=85)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
